import { errorMessage } from '../../shared/model/errors';
import { HOW_TO_FETCH_RECOGNISER } from '../../shared/model/recogniser';
import type { Audio } from '../../shared/model/run-events';
import type { Hearing } from '../../shared/trials/hearing';
import { wordErrors } from '../../shared/trials/word-errors';
import { recogniserAtHand, transcribe } from '../runner/recogniser';
import type { TrialContext } from './voice-tester';

/** Listens to a voice's clip of each line. A recogniser that is missing or fails is no fault of the voice. */
export async function hearClips(
  context: TrialContext,
  lines: string[],
  clips: (Audio | null)[],
  redact: (text: string) => string,
): Promise<Hearing> {
  const spoken = lines.flatMap((text, index) => (clips[index] ? { text, audio: clips[index], index } : []));
  try {
    if (!recogniserAtHand(context)) return { lines: [], whyNot: HOW_TO_FETCH_RECOGNISER, needsRecogniser: true };
    if (spoken.length === 0) return { lines: [] };
    const transcripts = await transcribe(context, spoken);
    return {
      lines: lines.map((line, index) => {
        const heard = redact(transcripts[spoken.findIndex((each) => each.index === index)] ?? '');
        return { heard, ...wordErrors(redact(line), heard) };
      }),
    };
  } catch (error) {
    context.signal.throwIfAborted();
    return { lines: [], whyNot: redact(errorMessage(error)) };
  }
}
