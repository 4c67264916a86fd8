import type { RunTrace } from '../../../shared/contract/trace';
import { MOST_TURNS } from '../../../shared/diagnosis/summary';
import { keepIfEqual } from './keep-if-equal';

/** An update carries only the latest turns, so the earlier ones of the same run are kept. */
export function withUpdate(trace: RunTrace | undefined, update: RunTrace | null): RunTrace | undefined {
  if (!update || update.id !== trace?.id) return update ?? undefined;
  const turns = new Map(trace.turns.map((summary) => [summary.turn, summary]));
  let changed = false;
  for (const summary of update.turns) {
    const kept = keepIfEqual(turns.get(summary.turn), summary);
    changed ||= kept === summary;
    turns.set(summary.turn, kept);
  }
  return {
    ...update,
    turns: changed ? [...turns.values()].sort((a, b) => a.turn - b.turn).slice(-MOST_TURNS) : trace.turns,
    names: keepIfEqual(trace.names, update.names),
    categories: keepIfEqual(trace.categories, update.categories),
    hiddenFaults: keepIfEqual(trace.hiddenFaults, update.hiddenFaults),
    diagnosis: keepIfEqual(trace.diagnosis, update.diagnosis),
  };
}
