import type { Problem, Severity } from '../../../shared/model/problem';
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

function summary(problems: Problem[]): string {
  const nouns: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'hint' };
  const counts = Object.entries(nouns).flatMap(([severity, noun]) => {
    const count = problems.filter((problem) => problem.severity === severity).length;
    return count === 0 ? [] : `${count} ${noun}${count === 1 ? '' : 's'}`;
  });
  return counts.join(', ') || 'No problems';
}

function asText(target: Target, problems: Problem[]): string {
  const lines = problems.map((problem) => {
    const graph = problem.graph !== undefined && target.app.graphs.length > 1 ? ` (graph ${problem.graph})` : '';
    return printable(
      `${describePlace(target, problem)}: ${problem.severity} ${problem.rule}${graph}: ${problem.message}`,
    );
  });
  return [...lines, `${summary(problems)}.`].join('\n');
}

function asJson(target: Target, problems: Problem[]): string {
  const listed = problems.map(({ severity, rule, message, file, line, column, graph }) => ({
    severity,
    rule,
    message,
    file: fileName(target, file),
    line,
    column,
    graph,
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
    .map((problem) => ({ ...problem, message: known(problem.message) }));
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
