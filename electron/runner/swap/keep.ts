import { planEdit } from '../../../shared/edit/plan-edit';
import type { App, GraphBody, GraphRef } from '../../../shared/model/app';
import type { EditPlan } from '../../../shared/model/edit';
import { UserError } from '../../../shared/model/errors';
import { getOwn, jsonEqual } from '../../../shared/model/json';
import type { ActiveSwap } from '../../../shared/model/run-requests';
import { productPath } from '../../platform/paths';
import type { Workspace } from '../../workspace/workspace';
import { graphToRun, nodeNamed } from '../plan-nodes';

/** A running node has its flattened name, but is written in the graph or in one of its subgraphs. */
function locate(app: App, graphName: string, name: string): { in: GraphRef; node: string } {
  const graph = graphToRun(app, graphName);
  const { place } = nodeNamed(graph, name);
  const search = (body: GraphBody, subgraphs: string[]): { in: GraphRef; node: string }[] =>
    body.nodes.flatMap((node) => {
      if (node.type === 'subgraph' && node.body) return search(node.body, [...subgraphs, node.id]);
      const same = node.place.file === place.file && jsonEqual([...node.place.path], [...place.path]);
      return same ? [{ in: { graph: graphName, subgraphs }, node: node.id }] : [];
    });
  const [found] = search(graph.body, []);
  if (!found) throw new UserError(`${name} is no longer written in ${graphName}, so the swap cannot be kept.`);
  return found;
}

/** The other bundled folders whose source an addon needs, where that is more than a voice's `tts_base`. */
const COMPILED_IN: Record<string, string[]> = {
  piper_tts: ['tts_base', 'onnx_base', 'espeak_tts'],
  whisper_asr: ['tts_base', 'onnx_base'],
};

function bundledNote(app: App, name: string): string[] {
  const addon = app.addons.get(name);
  if (addon?.origin !== 'bundled') return [];
  const folders = [name, ...(getOwn(COMPILED_IN, name) ?? (addon.role === 'tts' ? ['tts_base'] : []))].join(' and ');
  return [
    `${name} comes with Patchbay. To run it on TEN's own runtime, copy ${folders} from ${productPath('addons')} into the app's ${app.generation.packagesFolder}/extension, run "npm install && npm run build" in ${name}, and add nodejs_addon_loader to the app.`,
  ];
}

/** Writes a live swap, and nothing else, to the app's files as one undo step. Gives what the user should know about it. */
export function keepSwap(workspace: Workspace, graph: string, { node, addon, property }: ActiveSwap): string[] {
  const label = `Keep ${addon} as ${node}`;
  const plan = (app: App): EditPlan =>
    planEdit(app, {
      op: 'batch',
      label,
      edits: [
        { op: 'replace-node', ...locate(app, graph, node), addon, property: JSON.stringify(property) },
        { op: 'add-dependency', addon },
      ],
    });
  const app = workspace.app();
  const { warnings } = plan(app);
  workspace.saveAlone(label, (version) => {
    if (version.graphs.find(({ name }) => name === graph)?.flat.nodes.some(({ name }) => name === node))
      return plan(version).changes;
    throw new UserError(
      `${node} is not in the saved file yet, so its swap cannot be written alone. Save first, then keep it.`,
    );
  });
  return [...warnings, ...bundledNote(app, addon)];
}
