import { differencesIn, type HeardLine } from '../hearing';
import type { Comparison } from '../model';

export function describeHeard(line: HeardLine): string {
  const heard = line.heard ? `Heard "${line.heard}"` : 'Heard nothing';
  const count = `${line.errors} ${line.errors === 1 ? 'error' : 'errors'} in ${line.length} ${line.unit}s`;
  return line.errors === 0 ? heard : `${heard} (${count}: ${differencesIn(line).join('; ')})`;
}

/** Says once why voices have no word error rate. */
export function whyNotHeard({ voices }: Comparison): string[] {
  const reasons = voices.flatMap(({ hearing }) => hearing?.whyNot ?? []);
  return [...new Set(reasons)].map((reason) => `No word error rate was measured. ${reason}`);
}

/** Sets what was heard against what was sent, for each line in which they differ. */
export function mishearings(comparison: Comparison): string[] {
  const lines = comparison.voices.flatMap(({ label, hearing }) =>
    (hearing?.lines ?? []).flatMap((line, index) =>
      line.errors > 0
        ? `${label}, line ${index + 1}: Sent "${comparison.script.lines[index]}" ${describeHeard(line)}`
        : [],
    ),
  );
  return [...whyNotHeard(comparison), ...lines];
}
