import { lettersOf } from '../../../shared/audio/letters';
import { asString } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import type { RunEventBody } from '../../../shared/model/run-events';

/** Tells which voices have been given words and have made no sound since. */
export class UnspokenText {
  private readonly since = new Map<string, number>();

  read(event: RunEventBody, now = performance.now()): void {
    if (event.type === 'swap' && event.phase === 'done') this.since.delete(event.node);
    if (event.type !== 'message') return;
    const { from, to = '', kind, name, property, dropped } = event;
    if (kind === 'audio_frame' || name === MESSAGE.ttsAudioEnd) this.since.delete(from);
    else if (name === MESSAGE.ttsFlush) this.since.delete(to);
    else if (name === MESSAGE.ttsText && !dropped && lettersOf(asString(property?.text) ?? '').length > 0)
      this.since.set(to, this.since.get(to) ?? now);
  }

  olderThan(ms: number, now = performance.now()): string[] {
    return [...this.since].filter(([, at]) => now - at > ms).map(([node]) => node);
  }
}
