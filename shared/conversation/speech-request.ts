import { lettersOf } from '../audio/letters';
import { Pauses } from '../audio/pauses';
import { durationMs } from '../audio/pcm';
import { asString, type Json, type JsonObject } from '../model/json';
import type { Audio } from '../model/run-events';

/** A guess at how far a voice has got leans this far back, so that it repeats a sentence rather than lose it. */
const CAUTION = { share: 0.85, ms: 300 };
/** A pause that comes before this share of a sentence's expected time is inside the sentence. */
const EARLIEST_END = 0.7;
const SENTENCE_END = /(?<=[.!?])(?=\s)|(?<=[。\uFF01\uFF1F])/;

/**
 * Tells how long a sentence takes to say, in Latin letters: a digit or an ideograph is a word, and a pause takes time
 * too.
 */
export function spokenLength(sentence: string): number {
  const count = (pattern: RegExp): number => sentence.match(pattern)?.length ?? 0;
  const closingPause = 8;
  return count(/\p{L}/gu) + 3 * count(/[\p{Lo},;:]/gu) + 7 * count(/[\p{N}\p{Sc}%]/gu) + closingPause;
}

/** A request is all the text that shares a `request_id`, and the audio that has come for it. */
export class SpeechRequest {
  readonly sentences: string[] = [];
  /** `text_input_end` has been sent. */
  ended = false;
  /** The voice has sent `tts_audio_start`, and so will tell its end too. */
  announced = false;
  /** This is how the voice finished with it. */
  done?: 'spoken' | 'failed';
  audioMs = 0;
  /** This is what the voice reported while it worked on the request. */
  error?: string;
  /** Each `tts_text_result` leaves a mark: by `endMs` of its audio, that many letters have been said. */
  private readonly marks: { letters: number; endMs: number }[] = [];
  private readonly pauses = new Pauses();
  private reported = '';
  private firstStartMs?: number;

  constructor(
    readonly id: string,
    readonly metadata: Json | undefined,
    /** The pace of the voice that speaks it. */
    private readonly msPerLetter: number,
  ) {}

  addText({ text, text_input_end }: JsonObject): void {
    this.sentences.push(...(asString(text) ?? '').split(SENTENCE_END).filter((sentence) => sentence.trim()));
    this.ended ||= text_input_end === true;
  }

  addAudio(audio: Audio): void {
    this.audioMs += durationMs(audio);
    this.pauses.add(audio);
  }

  addSubtitle({ text, start_ms, duration_ms }: JsonObject): void {
    if (typeof text !== 'string' || typeof start_ms !== 'number' || typeof duration_ms !== 'number') return;
    this.firstStartMs ??= start_ms;
    this.reported += lettersOf(text);
    this.marks.push({ letters: this.reported.length, endMs: start_ms - this.firstStartMs + duration_ms });
  }

  /** Says whether the voice's subtitles cover all of the text. */
  get fullySubtitled(): boolean {
    return this.marks.length > 0 && lettersOf(this.sentences.join('')) === this.reported;
  }

  /** The sentences that were not heard in full, when so much of the audio was. */
  after(heardMs: number): string[] {
    // A vendor that spells out numbers in its subtitles cannot be followed by counting.
    const exact = this.marks.length > 0 && lettersOf(this.sentences.join('')).startsWith(this.reported);
    const ends = exact ? this.endsReported() : this.endsGuessed();
    const first = ends.findIndex((endMs) => endMs > heardMs);
    return first < 0 ? [] : this.sentences.slice(first);
  }

  private endsReported(): number[] {
    const roundingMs = 2;
    let letters = 0;
    return this.sentences.map((sentence) => {
      letters += lettersOf(sentence).length;
      return letters === 0 ? 0 : (this.marks.find((mark) => mark.letters >= letters)?.endMs ?? Infinity) - roundingMs;
    });
  }

  /** The pace gives the latest that each sentence can have ended. It ended at the last pause before that. */
  private endsGuessed(): number[] {
    const lengths = this.sentences.map(spokenLength);
    const complete = this.done === 'spoken' && this.audioMs > 0;
    const pace = complete ? this.audioMs / lengths.reduce((sum, length) => sum + length, 0) : this.msPerLetter;
    const atMost = (length: number): number => (length * pace) / CAUTION.share + CAUTION.ms;
    let soFar = 0;
    let endMs = 0;
    return lengths.map((length, index) => {
      soFar += length;
      const last = index === lengths.length - 1;
      const latest = last ? Infinity : Math.min(atMost(soFar), endMs + atMost(length));
      const pause = this.pauses.starts.findLast((start) => start <= latest) ?? 0;
      // In audio that has yet to come there may be a later pause.
      const trusted = (complete || this.audioMs >= latest) && pause >= endMs + length * pace * EARLIEST_END;
      const closing = this.audioMs - pause <= CAUTION.ms;
      endMs = trusted && (!last || closing) ? pause : latest;
      return endMs;
    });
  }
}
