import type { RunTrace } from '../../../shared/contract/trace';
import { MOST_TURNS } from '../../../shared/diagnosis/summary';
import { steady } from './steady';

/** An update carries only the latest turns, so the earlier ones of the same run are kept. */
export function withUpdate(trace: RunTrace | undefined, update: RunTrace | null): RunTrace | undefined {
  if (!update || update.id !== trace?.id) return update ?? undefined;
  const turns = new Map(trace.turns.map((summary) => [summary.turn, summary]));
  let changed = false;
  for (const summary of update.turns) {
    const kept = steady(turns.get(summary.turn), summary);
    changed ||= kept === summary;
    turns.set(summary.turn, kept);
  }
  return {
    ...update,
    turns: changed ? [...turns.values()].sort((a, b) => a.turn - b.turn).slice(-MOST_TURNS) : trace.turns,
    names: steady(trace.names, update.names),
    categories: steady(trace.categories, update.categories),
    diagnosis: steady(trace.diagnosis, update.diagnosis),
  };
}
