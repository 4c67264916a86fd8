import { existsSync } from 'node:fs';
import { execa } from 'execa';
import { productPath } from '../platform/paths';

const DOWNLOAD_LIMIT_MS = 300_000;
const NOTICE_AFTER_MS = 3000;

/** Finds the Electron executable, or says why there can be no window. */
export async function findElectron({ needsDisplay = true } = {}): Promise<{ binary: string } | { lack: string }> {
  if (needsDisplay && process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return { lack: 'There is no display' };
  }
  // The `electron` package downloads its binary when first required, and prints while it does.
  const notice = setTimeout(() => console.error('Downloading Electron, which happens once…'), NOTICE_AFTER_MS);
  const { stdout } = await execa(process.execPath, ['-p', "require('electron')"], {
    cwd: productPath(),
    reject: false,
    timeout: DOWNLOAD_LIMIT_MS,
  });
  clearTimeout(notice);
  const binary = stdout.trim().split(/\r?\n/).at(-1);
  return binary && existsSync(binary) ? { binary } : { lack: 'There is no Electron binary' };
}
