import type { MessageKind } from '../../../shared/model/api';

/** TEN delivers within a millisecond, unless the receiver's thread is busy. */
const LOST_AFTER_MS = 10_000;

export interface Hop {
  from: string;
  to: string;
  kind: MessageKind | 'cmd_result';
  name: string;
}

export interface Expected {
  /** The router's `ref`, for a command. */
  ref?: number;
  /** Patchbay has reported it as dropped, but TEN will deliver it all the same. */
  dropped?: boolean;
  /** Its sender was not seen, so it is only a guess that it went this way too. */
  guessed?: boolean;
}

const keyOf = ({ from, to, kind, name }: Hop): string => [from, to, kind, name].join('\n');

/** The messages that were seen to leave and have not been seen to arrive. TEN keeps their order on each hop. */
export class InFlight {
  private readonly hops = new Map<string, { hop: Hop; queue: (Expected & { at: number })[] }>();

  add(hop: Hop, expected: Expected): void {
    const entry = this.hops.get(keyOf(hop)) ?? { hop, queue: [] };
    this.hops.set(keyOf(hop), entry);
    entry.queue.push({ ...expected, at: performance.now() });
  }

  take(hop: Hop): Expected | undefined {
    return this.hops.get(keyOf(hop))?.queue.shift();
  }

  /** Forgets what should long have arrived, and gives the hops on which a message was certainly lost. */
  takeLost(now = performance.now()): Hop[] {
    return [...this.hops.values()].flatMap(({ hop, queue }) => {
      const fresh = queue.findIndex(({ at }) => now - at < LOST_AFTER_MS);
      const late = queue.splice(0, fresh < 0 ? queue.length : fresh);
      return late.some(({ guessed, dropped }) => !guessed && !dropped) ? [hop] : [];
    });
  }

  clear(): void {
    this.hops.clear();
  }
}
