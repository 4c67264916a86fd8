import { isFailure, judgeSound, type Pace, type SoundKind } from '../audio/judge-sound';
import { lettersOf } from '../audio/letters';
import type { TurnResult } from '../model/run-events';
import type { Turn } from './turn';

/** With these faults, what was heard was speech, but not all of the reply. */
const INCOMPLETE: SoundKind[] = ['cut-start', 'cut-end', 'missing-speech', 'dropout'];

export type JudgeReply = (turn: Turn, text: string | undefined, pace?: Pace) => Omit<TurnResult, 'turn'> | undefined;

/**
 * Listens to a reply that would count as spoken, and gives another result if a listener would not agree. It runs when
 * the turn ends, and so adds nothing to the time until first audio.
 */
export const judgeReply: JudgeReply = ({ frames, framesAreWhole }, text, pace) => {
  // Silence is the right way to say a reply such as "...".
  if (text !== undefined && lettersOf(text) === '') return undefined;
  const [found] = judgeSound(frames, { text, pace, interrupted: !framesAreWhole });
  if (!found) return undefined;
  const { message: detail, startMs, endMs } = found;
  if (!isFailure(found)) return { outcome: 'spoken', warning: detail };
  const partly = INCOMPLETE.includes(found.kind);
  return { outcome: 'audio-unavailable', detail, badSound: { startMs, endMs }, ...(partly && { partly }) };
};
