import { call } from '../../core/backend/client';
import { pickFile } from '../../ui';
import { ensureHearing } from './hearing';
import { silence } from './speaker';

export async function stopSpeaking(): Promise<void> {
  silence();
  await call('run.stopSpeaking');
}

export async function sayWav(): Promise<void> {
  const file = await pickFile('.wav,audio/wav');
  if (file && (await ensureHearing()))
    await call('run.sayWav', { name: file.name, wav: new Uint8Array(await file.arrayBuffer()) });
}
