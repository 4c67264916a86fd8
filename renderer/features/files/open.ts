import { call } from '../../core/backend/client';
import { chooseFolder } from '../../forms/folder-picker';
import { pick } from '../../ui';
import { askToLeave } from './save';
import { t } from './strings';

export async function openApp(path: string): Promise<void> {
  const leaving = await askToLeave();
  if (leaving) await call('workspace.open', { path, ...leaving });
}

export async function chooseApp(hint?: string): Promise<void> {
  const path = await chooseFolder({ title: t('openTitle'), hint, appsOnly: true });
  if (path) await openApp(path);
}

export async function chooseRecent(): Promise<void> {
  const recent = await call('workspace.recent');
  const path = await pick({
    title: t('recent'),
    placeholder: t('filterRecent'),
    empty: t('noRecent'),
    items: recent.filter(({ exists }) => exists).map(({ name, path }) => ({ value: path, label: name, detail: path })),
  });
  if (path) await openApp(path);
}

export async function openSample(): Promise<void> {
  const leaving = await askToLeave();
  if (leaving) await call('workspace.openSample', leaving);
}

export async function closeApp(): Promise<boolean> {
  const leaving = await askToLeave();
  if (leaving) await call('workspace.close', leaving);
  return leaving !== undefined;
}
