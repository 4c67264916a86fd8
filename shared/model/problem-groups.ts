import type { Problem, Severity } from './problem';

/** Set-up is what this machine lacks, such as a key or a package. Every other kind is a fault of the app. */
export type ProblemKind = Severity | 'setup';

export const PROBLEM_KINDS: ProblemKind[] = ['error', 'warning', 'info', 'setup'];

export function kindOf({ severity, setup }: Problem): ProblemKind {
  return setup ? 'setup' : severity;
}

/** A group is one cause with all the places at which it shows. */
export interface ProblemGroup {
  key: string;
  kind: ProblemKind;
  message: string;
  places: [Problem, ...Problem[]];
}

/** Groups problems by cause, the gravest first. Those that concern the graph `first` come before all that do not. */
export function groupProblems(problems: Problem[], first?: string): ProblemGroup[] {
  const away = ({ graph }: Problem): number => Number(first !== undefined && graph !== undefined && graph !== first);
  const rank = (problem: Problem): number => PROBLEM_KINDS.indexOf(kindOf(problem));
  const groups = new Map<string, ProblemGroup>();
  for (const problem of [...problems].sort((a, b) => away(a) - away(b) || rank(a) - rank(b))) {
    const kind = kindOf(problem);
    const message = problem.cause ?? problem.message;
    const key = `${kind} ${problem.rule} ${message}`;
    const group = groups.get(key);
    if (group) group.places.push(problem);
    else groups.set(key, { key, kind, message, places: [problem] });
  }
  return [...groups.values()];
}

export function countOfKind(groups: ProblemGroup[], kind: ProblemKind): number {
  return groups.filter((group) => group.kind === kind).length;
}
