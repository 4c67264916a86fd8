import { convertedName } from '../format/conversion';
import { findBypass } from '../graph/bypassed';
import { findMessage } from '../model/api';
import type { App, Edge, EdgeKey, ExtensionNode, FlatGraph, Graph } from '../model/app';
import type { Edit } from '../model/edit';
import type { Problem } from '../model/problem';
import type { Report } from '../model/report';

/** This explains a wire that stays empty, because its sender's code addresses the message to another node. */
export interface Bypass {
  message: string;
  receiver: ExtensionNode;
  addressee?: ExtensionNode;
  /** The code addresses a node of this name, and the graph has none. */
  absent?: string;
  /** The receiver does the addressed node's job with another addon, so it was probably meant to take that one's place. */
  replace?: Problem['replace'];
}

/** Says why a wire between two flattened nodes, drawn or not, can never carry anything. */
export function bypassOf(app: App, flat: FlatGraph, edge: EdgeKey): Bypass | undefined {
  const found = findBypass(app, flat, edge);
  if (!found) return undefined;
  const { receiver, route, addressee } = found;
  const fault = `The code of "${edge.from}" sends the ${edge.kind} "${edge.name}" to "${route.to}" by name (${route.file}:${route.line}), so a wire to "${receiver.name}" carries nothing.`;
  const advised = (advice: string): Bypass => ({ message: `${fault} ${advice}`, receiver, addressee });
  if (!addressee)
    return { ...advised(`Rename "${receiver.name}" to "${route.to}", or change the code.`), absent: route.to };
  if (addressee.role !== receiver.role || addressee.addon === receiver.addon || receiver.role === 'other') {
    return advised('Change the code, or remove the wire.');
  }
  const replace = { node: addressee.id, addon: receiver.addon, spare: receiver.id };
  return {
    ...advised(`To use ${receiver.addon}, replace the addon of "${route.to}" with it.`),
    ...(!receiver.within && { replace }),
  };
}

/** Little is lost where the message is the addressee's business, and the receiver lives on other messages. */
function isHarmless(
  app: App,
  { receiver, addressee }: Bypass,
  { kind, name, conversion }: Edge,
  fed: Set<string>,
): boolean {
  const takes = (node: ExtensionNode | undefined, seenAs: string): boolean =>
    findMessage(app.addons.get(node?.addon ?? '')?.api, 'in', kind, seenAs) !== undefined;
  return fed.has(receiver.id) && takes(addressee, name) && !takes(receiver, convertedName(conversion, name));
}

export function checkBypassedWires(app: App, { name: graph, flat }: Graph, report: Report): void {
  if (!flat.nodes.some(({ addon }) => app.addons.get(addon)?.code.routes.length)) return;
  const empty = new Set(flat.edges.filter((edge) => edge.origins.length > 0 && findBypass(app, flat, edge)));
  if (empty.size === 0) return;
  const working = flat.edges.filter((edge) => !empty.has(edge));
  const fed = new Set(working.map(({ to }) => to));
  // A wire to a selector does its work if it reaches any of the matches.
  const useful = new Set(working.map(({ id, writtenAs }) => writtenAs ?? id));
  for (const edge of empty) {
    const { id, from, to, kind, name, origins, writtenAs = id } = edge;
    const bypass = useful.has(writtenAs) ? undefined : bypassOf(app, flat, edge);
    if (!bypass || !origins[0]) continue;
    const { message, receiver, absent, replace } = bypass;
    const fix: { label: string; edit: Edit } = absent
      ? { label: `Rename it to "${absent}"`, edit: { op: 'rename-node', in: { graph }, node: to, name: absent } }
      : { label: 'Remove the wire', edit: { op: 'disconnect', in: { graph }, edge: { from, to, kind, name } } };
    report('wire-bypassed', origins[0].place, message, {
      edge: writtenAs,
      replace,
      fixes: writtenAs === id && !receiver.within ? [fix] : undefined,
      ...(!replace && isHarmless(app, bypass, edge, fed) && { severity: 'info' }),
    });
  }
}
