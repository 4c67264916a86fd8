import { fitEdge } from '../../check/fit';
import type { Direction } from '../../model/api';
import type { EdgeKey, GraphNode } from '../../model/app';
import { UserError } from '../../model/errors';
import type { Draft } from '../draft';
import { endpointFor } from '../flows';
import {
  declaredEdge,
  describeEdge,
  type EditOf,
  flatOf,
  requireBody,
  requireIdentifier,
  requireNode,
} from '../lookup';
import { addWire } from '../wires';
import { conversionText } from './set-conversion';

function requireExposed(node: GraphNode, direction: Direction, { kind, name }: EdgeKey): void {
  const exposed = node.type === 'subgraph' ? node.body?.exposedMessages : undefined;
  if (!exposed || exposed.some((item) => item.direction === direction && item.kind === kind && item.name === name))
    return;
  throw new UserError(
    `The subgraph "${node.name}" does not expose "${name}" as ${kind}_${direction}. Open it and expose that message.`,
  );
}

export function connect(draft: Draft, edit: EditOf<'connect'>): string {
  const { edge, conversion } = edit;
  const { app } = draft;
  const body = requireBody(app, edit.in);
  const flat = flatOf(app, edit.in);
  // A graph may address the node `x` of its subgraph `s` directly, as `s_x`.
  const inner = flat?.nodes.filter(({ id, within }) => within && [edge.from, edge.to].includes(id)) ?? [];
  const reach = inner.length > 0 ? { ...body, nodes: [...inner, ...body.nodes] } : body;
  const [from, to] = [requireNode(reach, edge.from), requireNode(reach, edge.to)];
  requireIdentifier(edge.name, 'a message');
  if (declaredEdge(body, edge) || (flat && declaredEdge(flat, edge)))
    throw new UserError(`The ${describeEdge(edge)} is already connected (edge-duplicate).`);
  if (!edit.force) {
    requireExposed(from, 'out', edge);
    requireExposed(to, 'in', edge);
    const reasons = fitEdge(app, reach, { ...edge, conversion }).misfits.map(
      ({ field, reason }) => `"${field}" ${reason}`,
    );
    if (reasons.length > 0) throw new UserError(`The ${describeEdge(edge)} does not fit: ${reasons.join('; ')}.`);
  }
  addWire(draft, body.place, {
    ...edge,
    from: endpointFor(draft, from),
    to: endpointFor(draft, to),
    conversion: conversion && conversionText(app, edge, conversion, edit.asSent),
  });
  return `Connect ${from.name} to ${to.name}`;
}
