import type { Pace } from '../audio/judge-sound';
import { asString, type JsonObject } from '../model/json';
import { MESSAGE } from '../model/message-names';
import type { Audio } from '../model/run-events';
import { END_REASON } from './names';
import { SpeechRequest } from './speech-request';

/** A voice `owed` audio has the whole text of a request. With an `open` request, more text or audio may come. */
export type SpeechState = 'idle' | 'open' | 'owed';

/** This is on the slow side for English, as a guess that is too fast would lose a sentence. */
const USUAL_MS_PER_LETTER = 75;
/** Not every voice answers `tts_flush`, and one that does not must not stay muted. */
const FLUSH_LIMIT_MS = 1000;

/** This is what is known of the process behind a voice. It goes with that process when voices are swapped. */
export interface VoiceTraits {
  /** It sends `tts_audio_start`, so its frames can be told apart by request. */
  announces?: boolean;
  /** It was flushed while it spoke. Until this time, or until it answers, its audio is of the old request. */
  flushingUntil?: number;
  msPerLetter?: number;
  /** It said a swap's test phrase at this pace, pauses left out. */
  pace?: Pace;
}

/** The traits of a voice that has just sent a message of this name. */
export function traitsAfter(traits: VoiceTraits, name: string): VoiceTraits {
  if (name === MESSAGE.ttsAudioStart) return { ...traits, announces: true };
  return name === MESSAGE.ttsFlushEnd ? { ...traits, flushingUntil: undefined } : traits;
}

/** This is what a text-to-speech node is saying, whichever addon stands behind it. */
export class Voice {
  traits: VoiceTraits = {};
  /** It has been given text before, so it speaks only when it is asked to. */
  takesText = false;
  /** It is speaking these, or the speaker still holds their audio. */
  private requests: SpeechRequest[] = [];
  private speaking?: SpeechRequest;
  /** There was a flush, and no request has been announced since. */
  private flushed = false;

  get state(): SpeechState {
    const next = this.requests.find(({ done }) => !done);
    if (!next) return 'idle';
    return next.ended && (next.announced || next.audioMs === 0) ? 'owed' : 'open';
  }

  /** The error of a request that the voice went on with, and of which some text may therefore be missing. */
  get lostText(): string | undefined {
    return this.requests.find(({ error, fullySubtitled }) => error !== undefined && !fullySubtitled)?.error;
  }

  private get current(): SpeechRequest | undefined {
    return this.speaking ?? this.requests.find(({ done }) => !done);
  }

  /** Says whether audio that comes now belongs to a request that was flushed. */
  isFlushedAudio(t: number): boolean {
    const { announces, flushingUntil = 0 } = this.traits;
    return this.flushed && Boolean(announces || t < flushingUntil || !this.current);
  }

  addText(input: JsonObject): void {
    const id = asString(input.request_id) ?? '';
    let request = this.requests.find((open) => open.id === id && !open.done);
    if (!request) {
      request = new SpeechRequest(id, input.metadata, this.traits.msPerLetter ?? USUAL_MS_PER_LETTER);
      this.requests.push(request);
    }
    request.addText(input);
    this.takesText = true;
  }

  addAudio(audio: Audio): void {
    this.current?.addAudio(audio);
  }

  addError(words: string): void {
    const { current } = this;
    if (current) current.error ??= words;
  }

  /** Takes a data message that the voice has sent. */
  addReport(name: string, property: JsonObject): void {
    this.traits = traitsAfter(this.traits, name);
    const request = this.requests.find(({ id, done }) => id === property.request_id && !done);
    if (!request) return;
    if (name === MESSAGE.ttsAudioStart) {
      this.speaking = request;
      request.announced = true;
      this.flushed = false;
    } else if (name === MESSAGE.ttsTextResult) {
      request.addSubtitle(property);
    } else if (name === MESSAGE.ttsAudioEnd) {
      request.done = property.reason === END_REASON.error ? 'failed' : 'spoken';
      if (this.speaking === request) this.speaking = undefined;
    }
  }

  /** Gives what is left to say if the speaker now drops its last `queuedMs`. */
  unheard(queuedMs: number): { request: SpeechRequest; sentences: string[] }[] {
    let queued = queuedMs;
    const left = [];
    for (const request of [...this.requests].reverse()) {
      const unplayed = Math.min(queued, request.audioMs);
      queued -= unplayed;
      if (request.done === 'spoken' && unplayed === 0) continue;
      left.unshift({ request, sentences: request.after(request.audioMs - unplayed) });
    }
    return left;
  }

  /** The traits that the present process would have if it were flushed now. */
  traitsIfFlushed(t: number): VoiceTraits {
    return this.state === 'idle' ? this.traits : { ...this.traits, flushingUntil: t + FLUSH_LIMIT_MS };
  }

  flush(t: number): void {
    this.traits = this.traitsIfFlushed(t);
    this.settle();
    this.flushed = true;
  }

  /** The turn is over, so nothing is owed any more, even for a request that was never ended. */
  settle(): void {
    this.requests = [];
    this.speaking = undefined;
  }
}
