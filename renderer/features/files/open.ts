import { UserError } from '../../../shared/model/errors';
import { MAX_FILE_BYTES } from '../../../shared/model/limits';
import { call } from '../../core/backend/client';
import { chooseFile, chooseFolder } from '../../forms/folder-picker';
import { pick } from '../../ui';
import { askToLeave } from './save';
import { t } from './strings';

export async function openApp(path: string): Promise<void> {
  const leaving = await askToLeave();
  if (leaving) await call('workspace.open', { path, ...leaving });
}

export async function chooseApp(hint?: string): Promise<void> {
  const path = await chooseFolder({ title: t('openTitle'), hint, toOpen: true });
  if (path) await openApp(path);
}

export async function choosePropertyFile(): Promise<void> {
  const path = await chooseFile(t('openFileTitle'));
  if (path) await openApp(path);
}

/** Opens a text whose place on disk is unknown. Resolves to false when the user stays with unsaved work. */
export async function openCopy(content: Blob, name?: string): Promise<boolean> {
  if (content.size > MAX_FILE_BYTES) throw new UserError(t('tooLarge', { name: name ?? 'property.json' }));
  const leaving = await askToLeave();
  if (leaving)
    await call('workspace.openCopy', { bytes: new Uint8Array(await content.arrayBuffer()), name, ...leaving });
  return leaving !== undefined;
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
