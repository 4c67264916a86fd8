import { looksLikeOneGraph, looksLikeProperty } from '../../../shared/format/sniff';
import { desktop } from '../../core/backend/client';
import { invoke } from '../../core/registry';
import { showError } from '../../ui';
import { chooseApp, openApp, openCopy } from './open';
import { t } from './strings';

const SNIFFED_BYTES = 256 * 1024;

async function isAppFile(file: File): Promise<boolean> {
  if (/^(manifest|property)\.json$/.test(file.name)) return true;
  if (/\.(log|jsonl)$/i.test(file.name)) return false;
  // Without its zeros and its byte-order mark, UTF-16 reads well enough to be recognised.
  const start = (await file.slice(0, SNIFFED_BYTES).text()).replaceAll('\0', '').replace(/^\ufffd+/, '');
  return looksLikeProperty(start) || looksLikeOneGraph(start);
}

/** A folder or one of an app's files opens in the designer. Any other file is taken for a recording or a log. */
async function openDropped(file: File, isFolder: boolean): Promise<void> {
  if (!isFolder && !(await isAppFile(file))) return invoke('recordings.open', file);
  const path = desktop?.pathOf(file);
  if (path) await openApp(path);
  else if (isFolder || file.name === 'manifest.json') await chooseApp(t('dropInBrowser'));
  else await openCopy(file, file.name);
}

export function acceptDrops(): void {
  addEventListener('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  addEventListener('drop', (event) => {
    const item = [...(event.dataTransfer?.items ?? [])].find(({ kind }) => kind === 'file');
    const file = item?.getAsFile();
    if (!file || event.defaultPrevented) return;
    event.preventDefault();
    openDropped(file, item?.webkitGetAsEntry()?.isDirectory ?? false).catch(showError);
  });
}
