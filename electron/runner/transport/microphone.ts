import { fromMono, joinBytes, toMono } from '../../../shared/audio/pcm';
import { createResampler, resample } from '../../../shared/audio/resample';
import type { Audio } from '../../../shared/model/run-events';
import { type Deferred, deferred } from '../../platform/deferred';

const FRAME_MS = 20;
/** A real microphone that has sent nothing for this long is taken to be off. */
const LIVE_GAP_MS = 300;
/** After a stall, such as a laptop's sleep, no more than this is made up for. */
const CATCH_UP_MS = 500;
/** A recogniser calls a line final only after it has heard a pause. */
const CLOSING_SILENCE_S = 1.5;

export function withClosingSilence(audio: Audio): Audio {
  const speech = toMono(audio);
  const padded = new Float32Array(speech.length + Math.round(audio.sampleRate * CLOSING_SILENCE_S));
  padded.set(speech);
  return fromMono(padded, audio.sampleRate);
}

export interface Listener {
  sampleRate: number;
  /** A recogniser needs silence to notice the end of a line. Typed text does not. */
  needsSilence: boolean;
}

/** One steady stream of 20 ms frames: a recording if one is being spoken, else the real microphone, else silence. */
export class Microphone {
  private timer?: NodeJS.Timeout;
  private sentUntil = 0;
  private liveAt = -Infinity;
  private live?: { rates: string; convert(chunk: Float32Array): Float32Array; rest: Uint8Array };
  private recording?: { pcm: Uint8Array; spoken: Deferred<void> };

  constructor(
    private listener: Listener,
    private readonly send: (frame: Audio) => void,
  ) {}

  /** Starts the stream, or starts it again for another node that has taken over the listening. */
  listen(listener = this.listener): void {
    this.listener = listener;
    clearInterval(this.timer);
    this.sentUntil = performance.now();
    if (listener.needsSilence || this.recording) this.timer = setInterval(() => this.tick(), FRAME_MS);
  }

  push(audio: Audio): void {
    if (this.recording) return;
    const { sampleRate } = this.listener;
    const rates = `${audio.sampleRate}>${sampleRate}`;
    if (this.live?.rates !== rates) {
      this.live = { rates, convert: createResampler(audio.sampleRate, sampleRate), rest: new Uint8Array() };
    }
    this.liveAt = performance.now();
    let pcm = joinBytes([this.live.rest, fromMono(this.live.convert(toMono(audio)), sampleRate).pcm]);
    while (pcm.length >= this.frameBytes) pcm = this.sendFrame(pcm);
    this.live.rest = pcm;
  }

  /** Resolves when all of it has been sent, at the pace of speech, or another recording has cut it off. */
  speak(audio: Audio): Promise<void> {
    this.recording?.spoken.resolve();
    this.recording = { pcm: resample(audio, this.listener.sampleRate).pcm, spoken: deferred() };
    this.listen();
    return this.recording.spoken.promise;
  }

  close(): void {
    clearInterval(this.timer);
    this.recording?.spoken.resolve();
  }

  private get frameBytes(): number {
    return Math.round((this.listener.sampleRate * FRAME_MS) / 1000) * 2;
  }

  /** Pads a short frame with silence, and gives what is left. */
  private sendFrame(pcm: Uint8Array): Uint8Array {
    const frame = new Uint8Array(this.frameBytes);
    frame.set(pcm.subarray(0, frame.length));
    this.send({ sampleRate: this.listener.sampleRate, channels: 1, bytesPerSample: 2, pcm: frame });
    return pcm.subarray(frame.length);
  }

  private tick(): void {
    const now = performance.now();
    for (
      this.sentUntil = Math.max(this.sentUntil, now - CATCH_UP_MS);
      this.sentUntil + FRAME_MS <= now;
      this.sentUntil += FRAME_MS
    ) {
      const { recording } = this;
      if (recording) {
        recording.pcm = this.sendFrame(recording.pcm);
        if (recording.pcm.length > 0) continue;
        this.recording = undefined;
        recording.spoken.resolve();
      } else if (this.listener.needsSilence && now - this.liveAt > LIVE_GAP_MS) {
        this.sendFrame(new Uint8Array());
      }
    }
  }
}
