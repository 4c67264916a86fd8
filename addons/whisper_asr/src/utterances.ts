const STEP_MS = 20;
/** The quietest step in this long is taken for the room's noise. */
const NOISE_MS = 3000;
const ABOVE_NOISE = 3;
/** This is 50 dB below full scale. */
const QUIETEST_SPEECH = 100;
/** Soft first and last sounds lie outside what counts as loud. */
const MARGIN_MS = 300;
/** A click or a tap is shorter than this. */
const SHORTEST_SPEECH_MS = 100;
/** Whisper takes thirty seconds at most, so a long speech is cut at a breath, or else regardless. */
const LONG = { afterMs: 20_000, breathMs: 120, mostMs: 29_000 };

export interface Utterance {
  samples: Int16Array;
  sampleRate: number;
  /** This counts from the first audio that came. */
  startMs: number;
  durationMs: number;
}

/** Cuts a stream of audio where the speaker stops, by its loudness over the room's noise. */
export class Utterances {
  private rest: number[] = [];
  private steps: number[][] = [];
  private levels = [0];
  private loudMs = 0;
  private quietMs = 0;

  constructor(
    readonly sampleRate: number,
    private readonly silenceMs: number,
    public heardMs = 0,
  ) {}

  /** Gives the utterances that these samples have ended. */
  push(samples: Int16Array): Utterance[] {
    const ended: Utterance[] = [];
    const stepLength = Math.round((this.sampleRate * STEP_MS) / 1000);
    for (const sample of samples) {
      if (this.rest.push(sample) < stepLength) continue;
      const utterance = this.step(this.rest.splice(0));
      if (utterance) ended.push(utterance);
    }
    return ended;
  }

  /** How much of the utterance that is under way was loud. */
  get spokenMs(): number {
    return this.loudMs;
  }

  /** What has been said so far of the utterance that is under way. */
  soFar(): Utterance | undefined {
    if (this.loudMs < SHORTEST_SPEECH_MS) return undefined;
    const steps = this.steps.slice(0, this.steps.length - Math.max(0, this.quietMs - MARGIN_MS) / STEP_MS);
    return {
      samples: Int16Array.from(steps.flat()),
      sampleRate: this.sampleRate,
      startMs: this.heardMs - this.steps.length * STEP_MS,
      durationMs: steps.length * STEP_MS,
    };
  }

  /** Ends the utterance that is under way, and gives it. */
  end(): Utterance | undefined {
    const utterance = this.soFar();
    this.steps = [];
    this.loudMs = 0;
    return utterance;
  }

  private step(samples: number[]): Utterance | undefined {
    const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
    const level = Math.sqrt(samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / samples.length);
    this.levels = [...this.levels.slice(1 - NOISE_MS / STEP_MS), level];
    const loud = level > Math.max(QUIETEST_SPEECH, ABOVE_NOISE * Math.min(...this.levels));
    this.heardMs += STEP_MS;
    this.steps.push(samples);
    if (loud) this.loudMs += STEP_MS;
    this.quietMs = loud ? 0 : this.quietMs + STEP_MS;
    if (this.loudMs === 0) {
      this.steps = this.steps.slice(-MARGIN_MS / STEP_MS);
      return undefined;
    }
    const lengthMs = this.steps.length * STEP_MS;
    const pauseMs = lengthMs > LONG.afterMs ? LONG.breathMs : this.silenceMs;
    return this.quietMs >= pauseMs || lengthMs >= LONG.mostMs ? this.end() : undefined;
  }
}
