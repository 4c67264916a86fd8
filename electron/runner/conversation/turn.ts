import type { TurnOutcome } from '../../../shared/model/run-events';
import { deferred } from '../../platform/deferred';
import type { TurnResult } from '../agent';
import type { SpeechState } from '../swap/speech-ledger';

/** How long nothing may happen before a turn is over: when its end was announced, and when it was not. */
const SETTLE_MS = 150;
const REALTIME_SETTLE_MS = 600;
const QUIET_MS = 2500;
/** A controller may look something up, or wait for the user to go on, before it asks for a reply. */
const THINKING_MS = 8000;

export interface Verdict {
  afterMs: number;
  outcome: TurnOutcome;
  detail?: string;
}

/** What is known of one exchange while it is under way. */
export class Turn {
  readonly result = deferred<TurnResult>();
  /** Commands whose results the reply depends on, by id. */
  readonly pending = new Map<number, string>();
  /** What went to the voice. */
  texts: string[] = [];
  /** The LLM's node and request, once it has been asked. */
  asked?: { node: string; requestId: string };
  /** The recogniser has yet to report the line that began it. */
  awaitingInput = false;
  /** Where a realtime model's reply stands. */
  modelReply?: 'open' | 'done';
  /** It began while the voice had the last turn's reply. */
  cutIn = false;
  /** The user's line has reached a node that may answer it aloud. */
  understood = false;
  heard = false;
  /** The user has begun to speak again. */
  spokenOver = false;
  /** Its reply was flushed, and nothing has come since. */
  flushed = false;
  voiceError?: string;
  /** A failure before the voice. */
  chainError?: string;

  constructor(readonly number: number) {}

  get hasReply(): boolean {
    return this.heard || this.asked !== undefined || this.texts.length > 0;
  }

  /** How it ends if nothing more happens. */
  verdict(speech: SpeechState, deadlineMs: number): Verdict {
    const hung = (what: string): Verdict => ({
      afterMs: deadlineMs,
      outcome: 'deadline',
      detail: `Nothing happened for ${deadlineMs / 1000} s while waiting for ${what}.`,
    });
    const [command] = this.pending.values();
    if (command) return hung(`the result of ${command}`);
    if (this.voiceError && this.texts.length > 0) {
      return {
        afterMs: speech === 'idle' ? SETTLE_MS : QUIET_MS,
        outcome: 'audio-unavailable',
        detail: this.voiceError,
      };
    }
    if (speech === 'owed' || (speech === 'open' && !this.heard)) return hung('the voice');
    if (this.heard) {
      const announced = this.texts.length > 0 && speech === 'idle';
      return {
        afterMs: announced ? SETTLE_MS : this.modelReply === 'done' ? REALTIME_SETTLE_MS : QUIET_MS,
        outcome: 'spoken',
      };
    }
    if (this.chainError) return { afterMs: QUIET_MS / 2, outcome: 'silent', detail: this.chainError };
    if (this.awaitingInput && !this.hasReply) return hung('the line to be recognised');
    if (this.modelReply === 'open') return hung('the model');
    if (this.understood && !this.hasReply && !this.flushed) return { afterMs: THINKING_MS, outcome: 'silent' };
    return { afterMs: QUIET_MS, outcome: this.flushed ? 'interrupted' : 'silent' };
  }
}
