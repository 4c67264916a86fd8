import type { Audio } from '../../../shared/model/run-events';
import type { RunContext } from '../nodes/instance';
import { Recogniser, recogniserAtHand } from '../recogniser';

/** The recogniser may be fetched while the microphone is on, but the disk is not asked at every frame. */
const LOOK_EVERY_MS = 1000;

/**
 * Hears for a stand-in that takes typed text. The offline recogniser starts with the first audio, and only if it is at
 * hand, so a run in which the user only types never pays for it.
 */
export class StandInHearing {
  private recogniser?: Recogniser;
  private lookedAt = -Infinity;

  constructor(
    private readonly context: RunContext,
    private readonly language: () => string,
    private readonly onWords: (text: string, final: boolean) => void,
  ) {}

  /** Gives whether speech will be heard. */
  start(): boolean {
    this.lookedAt = performance.now();
    if (!this.recogniser && recogniserAtHand(this.context)) {
      this.recogniser = new Recogniser(this.context, { language: this.language() }, this.onWords);
    }
    return this.recogniser !== undefined;
  }

  hear(frame: Audio): void {
    if (!this.recogniser && performance.now() - this.lookedAt > LOOK_EVERY_MS) this.start();
    this.recogniser?.hear(frame);
  }

  /** Resolves when all the audio so far has been heard. */
  async flush(): Promise<void> {
    await this.recogniser?.flush().catch(() => this.throwIfFailed());
  }

  /** A failure is told once, and the next audio starts the recogniser anew. */
  throwIfFailed(): void {
    const failure = this.recogniser?.failure;
    if (!failure) return;
    void this.stop();
    throw failure;
  }

  async stop(): Promise<void> {
    const { recogniser } = this;
    this.recogniser = undefined;
    await recogniser?.stop();
  }
}
