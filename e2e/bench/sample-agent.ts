import { copySample } from '../../test/files';
import { type Designer, runAgent } from './designer';

export const VOICES = ['flite_tts', 'espeak_tts'] as const;

/** Runs the sample agent, and resolves once it has greeted. */
export async function runSample(): Promise<Designer> {
  const designer = await runAgent(copySample(), 'voice_agent');
  await designer.next('run.conversation', (event) => event.type === 'turn' && event.phase === 'end');
  return designer;
}
