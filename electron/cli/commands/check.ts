import type { Problem } from '../../../shared/model/problem';
import { countOfKind, groupProblems, type ProblemGroup } from '../../../shared/model/problem-groups';
import { redactorOf } from '../app-redactor';
import { EXIT_PROBLEMS, EXIT_WRONG_CALL, type RegisterCommand } from '../command';
import { describePlace, fileName, loadTarget, type Target } from '../target';
import { printable } from '../terminal';

/**
 * A single file is concerned by its own problems and those of what it imports, but not by those of the app around it.
 */
function concerns({ app, file }: Target, problem: Problem): boolean {
  if (!file || problem.file === file.key || problem.graph !== undefined) return true;
  const holds = app.imports.get(problem.file);
  return holds === 'graph' || (holds === 'interface' && app.snapshot.addons.length === 0);
}

function summary(groups: ProblemGroup[]): string {
  const counted = (kind: ProblemGroup['kind'], one: string, several = `${one}s`): string[] => {
    const count = countOfKind(groups, kind);
    return count === 0 ? [] : [`${count} ${count === 1 ? one : several}`];
  };
  const faults = [...counted('error', 'error'), ...counted('warning', 'warning')];
  const hints = counted('info', 'hint');
  const verdict = faults.length > 0 ? [[...faults, ...hints].join(', ')] : ['No problems', ...hints];
  return `${[...verdict, ...counted('setup', 'thing to set up', 'things to set up')].join('. ')}.`;
}

/** A fault has a line for each further place. Set-up is mended once for them all, so its places share a line. */
function groupLines(target: Target, { kind, message, places: [first, ...others] }: ProblemGroup): string[] {
  const graphOf = ({ graph }: Problem): string =>
    graph !== undefined && target.app.graphs.length > 1 ? ` (graph ${graph})` : '';
  const start = `${describePlace(target, first)}: `;
  if (kind !== 'setup') {
    const further = others.map((problem) => `  also at ${describePlace(target, problem)}${graphOf(problem)}`);
    return [`${start}${kind} ${first.rule}${graphOf(first)}: ${message}`, ...further];
  }
  const further = others.map((problem, index) =>
    problem.file === (others[index - 1] ?? first).file
      ? `${problem.line}:${problem.column}`
      : describePlace(target, problem),
  );
  const unique = [...new Set(further)].filter((place) => place !== `${first.line}:${first.column}`);
  return [`${start}set-up ${first.rule}: ${message}`, ...(unique.length > 0 ? [`  also at ${unique.join(', ')}`] : [])];
}

function asText(target: Target, problems: Problem[]): string {
  const groups = groupProblems(problems);
  const linesOf = (setup: boolean): string[] =>
    groups.filter(({ kind }) => (kind === 'setup') === setup).flatMap((group) => groupLines(target, group));
  // The faults come last, where a terminal leaves them in sight.
  const parts = [linesOf(true), linesOf(false)].filter((lines) => lines.length > 0);
  const listed = parts.map((lines) => lines.map(printable).join('\n')).join('\n\n');
  return [listed, summary(groups)].filter(Boolean).join('\n');
}

function asJson(target: Target, problems: Problem[]): string {
  const listed = problems.map(({ severity, rule, message, file, line, column, graph, cause, setup }) => ({
    severity,
    rule,
    message,
    file: fileName(target, file),
    line,
    column,
    graph,
    cause,
    setup,
  }));
  return JSON.stringify({ problems: listed }, null, 2);
}

async function check(given: string, { json }: { json?: boolean }): Promise<void> {
  const target = await loadTarget(given);
  // The checker is loaded here, so that no other command pays for Ajv.
  const { checkApp } = await import('../../../shared/check/check-app');
  const { known } = await redactorOf(target.app);
  const problems = checkApp(target.app)
    .filter((problem) => concerns(target, problem))
    .map((problem) => ({ ...problem, message: known(problem.message), cause: problem.cause && known(problem.cause) }));
  console.log((json ? asJson : asText)(target, problems));
  const refusal = problems.find(
    ({ rule, file, graph }) => rule === 'limit' && (graph !== undefined || !file.includes('/')),
  );
  if (refusal) {
    console.error(printable(`patchbay: ${describePlace(target, refusal)}: ${refusal.message}`));
    process.exitCode = EXIT_WRONG_CALL;
  } else if (problems.some(({ severity }) => severity === 'error')) process.exitCode = EXIT_PROBLEMS;
}

export const register: RegisterCommand = (program) => {
  program
    .command('check')
    .description('List the problems of an app, an addon or a single file')
    .argument('<path>', 'an app or addon folder, or a property, manifest or graph file')
    .option('--json', 'print the problems as JSON')
    .action(check);
};
