import { Option } from 'commander';
import { graphsToSvg } from '../../../shared/drawing/graphs-to-svg';
import { toMermaid } from '../../../shared/graph/mermaid';
import type { Graph } from '../../../shared/model/app';
import { EXIT_PROBLEMS, type RegisterCommand } from '../command';
import { graphsOf, loadTarget } from '../target';
import { printDocument } from '../terminal';

function toJson(graphs: Graph[]): string {
  const listed = graphs.map(({ name, flat }) => {
    const names = new Map(flat.nodes.map((node) => [node.id, node.name]));
    return {
      name,
      nodes: flat.nodes.map((node) => ({ name: node.name, addon: node.addon })),
      edges: [...flat.edges, ...(flat.dangling ?? [])].map((edge) => ({
        from: names.get(edge.from) ?? edge.from,
        to: names.get(edge.to) ?? edge.to,
        kind: edge.kind,
        name: edge.name,
        ...(edge.inferred && { inferred: true }),
      })),
    };
  });
  return `${JSON.stringify({ graphs: listed }, null, 2)}\n`;
}

const FORMATS = { json: toJson, mermaid: toMermaid, svg: graphsToSvg };

async function graph(given: string, options: { graph?: string; format: keyof typeof FORMATS }): Promise<void> {
  const { graphs, complete } = graphsOf(await loadTarget(given), options.graph);
  printDocument(await FORMATS[options.format](graphs));
  if (!complete) process.exitCode = EXIT_PROBLEMS;
}

export const register: RegisterCommand = (program) => {
  program
    .command('graph')
    .description('Print the flattened graphs of an app')
    .argument('<app>', 'the app folder, or a property or graph file')
    .option('--graph <name>', 'only this graph')
    .addOption(new Option('--format <format>', 'what to print').choices(Object.keys(FORMATS)).default('json'))
    .action(graph);
};
