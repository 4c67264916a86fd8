import { MESSAGE } from '../model/message-names';
import type { Entry } from '../trace/entry';
import type { Cause, Diagnosis } from './causes';

export const ABOUT_WIRES: Cause[] = [
  'notWired',
  'notWiredTo',
  'audioNotWired',
  'noSuchNode',
  'renamed',
  'conversion',
  'noJoin',
];

/**
 * Says whether this entry changes what the diagnosis blames: it draws the missing wire, or restarts or swaps the node.
 */
export function changesBlame(entry: Entry, { cause, values }: Diagnosis): boolean {
  const { node, name, to } = values;
  if (entry.type !== 'graph') {
    const renewed =
      entry.type === 'node'
        ? entry.state === 'starting' && entry.name
        : entry.type === 'swap' && entry.phase === 'done' && entry.node;
    return renewed === node && !ABOUT_WIRES.includes(cause);
  }
  const has = (wanted: string | undefined): boolean => entry.nodes.some((each) => each.name === wanted);
  if (cause === 'noJoin') return entry.edges.some((edge) => edge.name === MESSAGE.userJoined);
  if (cause === 'noSuchNode' || cause === 'renamed') return has(to);
  if (cause === 'conversion') return true;
  if (!ABOUT_WIRES.includes(cause)) return node !== undefined && !has(node);
  return entry.edges.some(
    (edge) => edge.from === node && edge.name === name && (cause !== 'notWiredTo' || edge.to === to),
  );
}
