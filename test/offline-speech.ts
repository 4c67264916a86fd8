import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { repo } from './files';

/** All tests share this home, so each download is made once on a machine. */
const sharedHome = path.join(repo, '.cache/offline-speech');

export const SMALLEST = { whisper_asr: 'whisper-tiny', piper_tts: 'en_US-ljspeech-medium' };

export const sharedModel = (name: string) => path.join(sharedHome, 'cache/models', name);

/** Fetches both addons as a user would, and lends these folders of the cache to a test's own home. */
export async function lendOfflineSpeech(home: string, folders = ['models', 'node-packages']) {
  for (const [addon, model] of Object.entries(SMALLEST)) {
    const args = [path.join(repo, 'bin/patchbay.js'), 'fetch', addon, '--model', model];
    await execa(process.execPath, args, { env: { PATCHBAY_HOME: sharedHome } });
  }
  mkdirSync(path.join(home, 'cache'), { recursive: true });
  for (const name of folders)
    symlinkSync(path.join(sharedHome, 'cache', name), path.join(home, 'cache', name), 'junction');
}
