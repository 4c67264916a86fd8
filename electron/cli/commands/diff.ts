import { type Change, diffApps, type GraphChange, type ValueChange } from '../../../shared/graph/diff';
import type { App } from '../../../shared/model/app';
import { statOf } from '../../workspace/disk';
import { resolveUserPath } from '../../workspace/load';
import { redactorOf } from '../app-redactor';
import { EXIT_PROBLEMS, type RegisterCommand } from '../command';
import { graphsOf, loadTarget } from '../target';
import { printable } from '../terminal';

const MARKS: Record<Change, string> = { added: '+', removed: '-', changed: '~' };

/** `single` is set when the user pointed at one graph, by `APP#GRAPH` or by its own file. */
async function loadSide(given: string): Promise<{ app: App; single: boolean }> {
  const split = statOf(resolveUserPath(given)) ? null : /^(.+)#([^#]+)$/.exec(given);
  const target = await loadTarget(split?.[1] ?? given);
  const { graphs, complete } = graphsOf(target, split?.[2]);
  if (!complete) process.exitCode = EXIT_PROBLEMS;
  return { app: { ...target.app, graphs }, single: split !== null || graphs[0]?.place.path.length === 0 };
}

function describeValue({ path, before, after }: ValueChange): string {
  if (before === undefined) return `+ ${path}: ${after}`;
  if (after === undefined) return `- ${path}: ${before}`;
  return before === after ? `~ ${path}: a secret changed` : `~ ${path}: ${before} → ${after}`;
}

const indented = (lines: string[]): string[] => lines.map((line) => `    ${line}`);

function describeGraph({ name, change, flags, nodes, edges }: GraphChange): string[] {
  return [
    `${MARKS[change]} graph ${name}`,
    ...indented([
      ...flags.map(describeValue),
      ...nodes.flatMap((node) => [
        `${MARKS[node.change]} node ${node.id} (${node.addon})`,
        ...indented(
          [...node.fields, ...node.settings.map((item) => ({ ...item, path: `property.${item.path}` }))].map(
            describeValue,
          ),
        ),
      ]),
      ...edges.flatMap((edge) => [
        `${MARKS[edge.change]} edge ${edge.from} → ${edge.to} (${edge.kind} ${edge.name})`,
        ...indented(edge.conversion ? [describeValue(edge.conversion)] : []),
      ]),
    ]),
  ];
}

async function diff(first: string, second: string): Promise<void> {
  const before = await loadSide(first);
  const after = await loadSide(second);
  const [old, now] = [before.app.graphs, after.app.graphs];
  if ((before.single || after.single) && old.length === 1 && now.length === 1 && old[0]?.name !== now[0]?.name) {
    // Two chosen graphs are compared with each other, whatever they are called.
    const name = `${old[0]?.name} → ${now[0]?.name}`;
    for (const { app } of [before, after]) app.graphs = app.graphs.map((graph) => ({ ...graph, name }));
  }
  let lines = diffApps(before.app, after.app).flatMap(describeGraph);
  for (const { app } of [before, after]) lines = lines.map((await redactorOf(app)).known);
  console.log(lines.map(printable).join('\n') || 'No differences.');
}

export const register: RegisterCommand = (program) => {
  program
    .command('diff')
    .description('Show what changed between two apps or graphs, in nodes, edges and settings')
    .argument('<a>', 'an app folder, a property or graph file, or APP#GRAPH for one graph')
    .argument('<b>', 'the same, to compare it with')
    .action(diff);
};
