import { existsSync } from 'node:fs';
import path from 'node:path';

export const FAKE_MICROPHONE = ['--use-fake-device-for-media-stream'];

/** Finds `PATCHBAY_CHROMIUM`, or a Chromium on the PATH. Without either, Playwright uses its own download. */
export function systemChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = ['chromium', 'google-chrome', 'chromium-browser'].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  return process.env.PATCHBAY_CHROMIUM ?? candidates.find((file) => existsSync(file));
}

export function chromiumOptions() {
  return {
    executablePath: systemChromium(),
    args: [...FAKE_MICROPHONE, '--use-fake-ui-for-media-stream', '--disable-gpu', '--disable-quic'],
  };
}
