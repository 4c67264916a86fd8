import type { WireResult } from '../../hosts/protocol';
import type { Packet } from './packet';

export interface Reply {
  /** Every result is wanted, as by `send_cmd_ex`. */
  stream: boolean;
  onResult(result: Packet<WireResult>, completed: boolean): void;
}

/** Decides which of its destinations' results the sender of one command sees. */
export function collectResults(
  destinations: number,
  reply: Reply | undefined,
): (index: number, result: Packet<WireResult>) => void {
  let open = destinations;
  let answered = false;
  let lastListed: Packet<WireResult> | undefined;
  return (index, result) => {
    const { final, status } = result.wire;
    if (final) open--;
    if (!reply || answered) return;
    if (reply.stream || destinations === 1) return reply.onResult(result, open === 0);
    if (final && index === destinations - 1) lastListed = result;
    answered = status === 'error' || open === 0;
    if (answered) reply.onResult(status === 'error' ? result : (lastListed ?? result), true);
  };
}
