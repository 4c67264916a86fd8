import type { Diagnosis } from '../diagnosis/causes';
import type { TraceOverview } from '../diagnosis/summary';

/** Gives each thing that went wrong in a run once. A fault that was seen comes before a mere place. */
export function findingsOf({ diagnosis, turns, hiddenFaults }: TraceOverview): (Diagnosis & { turn?: number })[] {
  const ofTurns = turns.flatMap(({ turn, diagnosis: found }) => (found ? { ...found, turn } : []));
  const all = [...(diagnosis ? [diagnosis] : []), ...ofTurns, ...hiddenFaults];
  const keys = all.map(({ cause, values }) => `${cause} ${values.node}`);
  return all
    .filter((_, index) => keys.indexOf(keys[index] ?? '') === index)
    .sort((a, b) => Number(a.vague ?? false) - Number(b.vague ?? false));
}
