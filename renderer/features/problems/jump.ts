import type { Problem } from '../../../shared/model/problem';
import { bodiesWithRefs } from '../../core/document/bodies';
import { reveal } from '../../core/document/selection';
import { currentApp } from '../../core/document/store';
import { invoke } from '../../core/registry';

/** Shows a problem's node or wire on the canvas, or else its text. */
export function jumpTo(problem: Problem): void {
  const { graph, node, edge, file } = problem;
  const holders = bodiesWithRefs(currentApp()).filter(
    ({ ref, body }) =>
      ref.graph === graph &&
      (edge ? body.edges.some(({ id }) => id === edge) : body.nodes.some(({ id }) => id === node)),
  );
  const holder = holders.find(({ body }) => body.place.file === file) ?? holders[0];
  if (holder) reveal({ graph: holder.ref, ...(edge ? { edges: [edge] } : { nodes: node ? [node] : [] }) });
  else invoke('source.reveal', problem);
}
