import type { Draft } from '../draft';
import { declaredEdge, type EditOf, requireBody, requireEdge } from '../lookup';
import { removeWire } from '../wires';

/** An edge may be written in several places. Taking one out moves the others, so each is looked up afresh. */
export function disconnect(draft: Draft, { in: ref, edge }: Omit<EditOf<'disconnect'>, 'op'>): string {
  const { origins } = requireEdge(requireBody(draft.app, ref), edge);
  for (const _ of origins) {
    const origin = declaredEdge(requireBody(draft.app, ref), edge)?.origins[0];
    if (origin) removeWire(draft, origin);
  }
  return `Disconnect ${edge.from} from ${edge.to}`;
}
