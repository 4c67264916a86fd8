import { durationMs } from '../audio/pcm';
import type { Audio, TurnResult } from '../model/run-events';
import type { SpeechState } from './voice';

/** A turn is over when nothing has happened for so long: briefly if its end was announced, and longer if not. */
const SETTLE_MS = 150;
const REALTIME_SETTLE_MS = 600;
const QUIET_MS = 2500;
/** A controller may look something up, or wait for the user to go on, before it asks for a reply. */
const THINKING_MS = 8000;
/** A client is told of no end of speech, so for it a reply is over once the audio has paused. */
const CLIENT_PAUSE_MS = { afterFinalText: 1200, otherwise: 4000 };
const CLIENT_FIRST_AUDIO_MS = 8000;
/** Only so much of a reply is judged, which bounds the time and the memory that it takes. */
const JUDGED_MS = 30_000;

/** This says how a turn ends if nothing more happens for `afterMs`. */
export type Ending = Omit<TurnResult, 'turn'> & { afterMs: number };

/** A command that holds up the reply. Of several receivers, those with the right role are waited for. */
export interface PendingCommand {
  name: string;
  /** The ids of the events, one for each receiver that is waited for. */
  copies: number[];
  fitsRole: boolean;
}

/** This is what is known of one exchange. */
export class Turn {
  /** These are keyed by the id of the command's first event. */
  readonly pending = new Map<number, PendingCommand>();
  /** The reply's text, piece by piece as it went to the voice. */
  texts: string[] = [];
  /** The LLM's node and request, once it has been asked. */
  asked?: { node: string; requestId: string };
  /** The recogniser has yet to report the line that began it. */
  awaitingInput = false;
  /** This is where the reply stands, for a realtime model or an agent that is seen as its client sees it. */
  reply?: 'open' | 'done';
  /** It began while the voice had the last turn's reply. */
  cutIn = false;
  /** The user's line has reached a node that may answer it aloud. */
  understood = false;
  /** The voice has been given something to say in this turn. */
  voiced = false;
  heard = false;
  /** The speaker has played these since it was last flushed. */
  frames: Audio[] = [];
  /** The frames are one voice's whole reply. */
  framesAreWhole = true;
  private framesMs = 0;
  /** The user has begun to speak again. */
  spokenOver = false;
  /** Its reply was flushed, and nothing has come since. */
  flushed = false;
  voiceError?: string;
  /** A node before the voice has failed with these words. */
  chainError?: string;
  /** The LLM answered with an error, so whatever it had said before is not the whole reply. */
  brokeOff = false;

  constructor(
    readonly number: number,
    /** This is when something last moved the turn on. */
    public movedAt: number,
  ) {}

  get hasReply(): boolean {
    return this.heard || this.asked !== undefined || this.texts.length > 0;
  }

  hear(audio: Audio): void {
    this.heard = true;
    this.framesMs += durationMs(audio);
    // The samples may be a view of a buffer that its owner goes on to reuse.
    if (this.frames.length === 0 || this.framesMs <= JUDGED_MS)
      this.frames.push({ ...audio, pcm: new Uint8Array(audio.pcm) });
    else this.framesAreWhole = false;
  }

  /** The speaker has been flushed, so what it had is no part of what follows. */
  forgetFrames(): void {
    this.frames = [];
    this.framesMs = 0;
  }

  ending(speech: { state: SpeechState; lostText?: string }, deadlineMs: number): Ending {
    const hung = (what: string): Ending => ({
      afterMs: deadlineMs,
      outcome: 'deadline',
      detail: `Nothing happened for ${deadlineMs / 1000} s while waiting for ${what}.`,
    });
    const [command] = this.pending.values();
    if (command) return hung(`the result of ${command.name}`);
    const idle = speech.state === 'idle';
    const voiceError = this.voiceError ?? speech.lostText;
    if (voiceError && this.texts.length > 0) {
      const partly = this.heard || undefined;
      return { afterMs: idle ? SETTLE_MS : QUIET_MS, outcome: 'audio-unavailable', detail: voiceError, partly };
    }
    if (speech.state === 'owed' || (speech.state === 'open' && !this.heard)) return hung('the voice');
    if (this.heard) {
      const afterMs = this.texts.length > 0 && idle ? SETTLE_MS : this.reply === 'done' ? REALTIME_SETTLE_MS : QUIET_MS;
      return { afterMs, outcome: 'spoken', ...(this.brokeOff && { partly: true, detail: this.chainError }) };
    }
    if (this.chainError) return { afterMs: QUIET_MS / 2, outcome: 'silent', detail: this.chainError };
    if (this.awaitingInput && !this.hasReply) return hung('the line to be recognised');
    if (this.reply === 'open') return hung('the model');
    if (this.understood && !this.hasReply && !this.flushed) return { afterMs: THINKING_MS, outcome: 'silent' };
    return { afterMs: QUIET_MS, outcome: this.flushed ? 'interrupted' : 'silent' };
  }

  /** Does as `ending` does, where nothing is seen but the captions and the audio that a client gets. */
  endingForClient(deadlineMs: number): Ending {
    const done = this.reply === 'done';
    if (this.heard) return { afterMs: CLIENT_PAUSE_MS[done ? 'afterFinalText' : 'otherwise'], outcome: 'spoken' };
    if (done) return { afterMs: Math.min(deadlineMs, CLIENT_FIRST_AUDIO_MS), outcome: 'audio-unavailable' };
    const detail = this.awaitingInput
      ? 'The agent sent no transcript of the line.'
      : 'The agent did not finish a reply.';
    return { afterMs: deadlineMs, outcome: 'deadline', detail };
  }
}
