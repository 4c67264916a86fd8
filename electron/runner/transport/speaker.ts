import { durationMs } from '../../../shared/audio/pcm';
import type { Audio, SpeakerEvent } from '../../../shared/model/run-events';

/** Hands audio to whoever listens, who plays it back to back, and keeps track of how far they have got. */
export class Speaker {
  private endsAt = 0;

  constructor(
    private readonly emit: (event: SpeakerEvent) => void,
    private readonly realTime: boolean,
  ) {}

  play(audio: Audio, turn: number, addon: string): void {
    if (this.realTime) this.endsAt = Math.max(this.endsAt, performance.now()) + durationMs(audio);
    this.emit({ type: 'speaker', action: 'play', turn, addon, audio });
  }

  flush(): void {
    this.endsAt = 0;
    this.emit({ type: 'speaker', action: 'flush' });
  }

  /** Tells how much has been handed over but not yet heard. */
  queuedMs(): number {
    return Math.max(0, this.endsAt - performance.now());
  }
}
