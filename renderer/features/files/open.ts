import { UserError } from '../../../shared/model/errors';
import { MAX_FILE_BYTES } from '../../../shared/model/limits';
import { call } from '../../core/backend/client';
import { runCommand } from '../../core/commands';
import { useScreen } from '../../core/screen';
import { chooseFile, chooseFolder } from '../../forms/folder-picker';
import { pick, toast } from '../../ui';
import { askToLeave } from './save';
import { t } from './strings';

/** A log may have taken long to read, so what is dropped on it does not close it. */
function sayIfHidden(): void {
  if (!useScreen.getState().Screen) return;
  toast(t('openedBehind'), { action: { label: t('showIt'), run: () => runCommand('recording.close') } });
}

export async function openApp(path: string): Promise<void> {
  const leaving = await askToLeave();
  if (!leaving) return;
  await call('workspace.open', { path, ...leaving });
  sayIfHidden();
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
  if (!leaving) return false;
  await call('workspace.openCopy', { bytes: new Uint8Array(await content.arrayBuffer()), name, ...leaving });
  sayIfHidden();
  return true;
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
