import { fitEdge } from '../check/fit';
import { findMessage } from '../model/api';
import { type App, type Edge, type ExtensionNode, findBody, type GraphRef } from '../model/app';
import { edited } from './edited';

export interface WireVerdict {
  edge: Edge;
  /** The old addon declares this message and the new one does not. */
  undeclared: boolean;
  misfits: { field: string; reason: string }[];
}

export function breaks({ undeclared, misfits }: WireVerdict): boolean {
  return undeclared || misfits.length > 0;
}

/** Judges how each of a node's connections would fare with another addon. Those that break come first. */
export function judgeWires(app: App, ref: GraphRef, node: ExtensionNode, addon: string): WireVerdict[] {
  const after = edited(app, [{ op: 'replace-node', in: ref, node: node.id, addon }]);
  const body = findBody(after, ref);
  if (!body) return [];
  // The old addon's own routes go with its code.
  const edges = (findBody(app, ref)?.edges ?? []).filter(
    ({ from, to, inferred }) => to === node.id || (from === node.id && !inferred),
  );
  const verdicts = edges.map((edge): WireVerdict => {
    const direction = edge.to === node.id ? 'in' : 'out';
    const renamed = edge.conversion?.rules?.some(({ path }) => /^_?(ten|rte|nyra)\.name$/.test(path));
    const declares = (name: string): boolean =>
      !!findMessage(app.addons.get(name)?.api, direction, edge.kind, edge.name);
    const undeclared = !(renamed && direction === 'in') && declares(node.addon) && !declares(addon);
    return { edge, undeclared, misfits: fitEdge(after, body, edge).misfits };
  });
  return verdicts.sort((a, b) => Number(breaks(b)) - Number(breaks(a)));
}
