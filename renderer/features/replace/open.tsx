import { type ExtensionNode, findBody, type GraphRef } from '../../../shared/model/app';
import { isInside } from '../../../shared/model/run-status';
import { useSelection } from '../../core/document/selection';
import { edit, useDocument } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { isRunning, runningName, useRun } from '../../core/run/store';
import { showModal } from '../../ui';
import { candidatesFor } from './addon-list';
import { rememberSettings } from './last-used';
import { type Choice, ReplaceDialog } from './replace-dialog';
import { swap } from './swap-actions';

function extensionNode(graph: GraphRef | undefined, id: string | undefined): ExtensionNode | undefined {
  const { app } = useDocument.getState();
  const node = app && graph && findBody(app, graph)?.nodes.find((candidate) => candidate.id === id);
  return node?.type === 'extension' ? node : undefined;
}

export async function openReplace({ node: id, addon }: { node: string; addon?: string }): Promise<void> {
  const { graph } = useSelection.getState();
  const written = extensionNode(graph, id);
  if (!graph || !written) return;
  const { status } = useRun.getState();
  const running = isRunning(status) ? runningName(status, graph, id) : undefined;
  const swapped = status.swaps.find(({ node }) => node === running);
  const node = swapped ? { ...written, addon: swapped.addon, property: swapped.property } : written;

  // The voice that stands in for the node is no change, so another is offered first.
  const { app } = useDocument.getState();
  const present = [node.addon, status.nodes[running ?? '']?.addon];
  const suggested = addon ?? (app && candidatesFor(app, node)[0].find(({ name }) => !present.includes(name))?.name);

  const choice = await showModal<Choice>((done) => (
    <ReplaceDialog
      graph={graph}
      node={node}
      suggested={suggested}
      swap={running ? (isInside(status) ? 'live' : 'restart') : undefined}
      done={done}
    />
  ));
  if (!choice) return;
  const { action, ...replacement } = choice;
  rememberSettings(node);
  rememberSettings(replacement);

  if (action === 'trial')
    invoke('trials.open', {
      addons: [...new Set([choice.addon, node.addon])],
      node: id,
      settings: { [choice.addon]: choice.property },
    });
  else if (running) await swap({ node: running, ...replacement });
  else
    await edit({
      op: 'replace-node',
      in: graph,
      node: id,
      addon: choice.addon,
      property: JSON.stringify(choice.property),
    });
}
