import { setTimeout as delay } from 'node:timers/promises';
import type { MessageEvent, RunEvent } from '../../../shared/model/run-events';

/** Many extensions never answer a command that they do not know, so an answer is not waited for long. */
const ANSWER_MS = 5000;
/** Some graphs never fall quiet. */
const LONGEST_MS = 10_000;

export interface Lull {
  record(event: RunEvent): void;
  /** Resolves when no message has passed for so long, and no answer is likely to come. */
  wait(quietMs: number, signal: AbortSignal): Promise<void>;
}

/** Turns cover only the standard voice messages. This tells when a graph's other work is done too. */
export function watchForLull(): Lull {
  /** This is when each open command was sent or last answered, by its id. */
  const open = new Map<number, number>();
  let lastAt = 0;
  let microphoneOn = false;
  let transports: string[] = [];

  function onMessage({ id, kind, from, standIn, result, dropped }: MessageEvent): void {
    microphoneOn ||= kind === 'audio_frame' && (standIn === 'transport' || transports.includes(from));
    if (kind === 'audio_frame' && microphoneOn) return;
    lastAt = performance.now();
    if (result?.final) open.delete(result.of);
    else if (result) open.set(result.of, lastAt);
    else if (kind === 'cmd' && !dropped && standIn !== 'transport') open.set(id, lastAt);
  }

  return {
    record(event) {
      if (event.type === 'message') onMessage(event);
      else if (event.type === 'run') lastAt = performance.now();
      if (event.type === 'run' && event.state === 'starting')
        transports = event.nodes.filter(({ role }) => role === 'transport').map(({ name }) => name);
    },
    async wait(quietMs, signal) {
      const limit = performance.now() + LONGEST_MS;
      while (!signal.aborted) {
        const due = [...open.values()].reduce((latest, at) => Math.max(latest, at + ANSWER_MS), lastAt + quietMs);
        const left = Math.min(due, limit) - performance.now();
        if (left <= 0) return;
        await delay(Math.min(left, quietMs), undefined, { signal }).catch(() => undefined);
      }
    },
  };
}
