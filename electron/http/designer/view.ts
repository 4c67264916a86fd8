import { parse as parseLosslessly } from 'lossless-json';
import type { Api, Block, MessageSchema } from '../../../shared/model/api';
import type { App, Edge, ExtensionNode, GraphNode } from '../../../shared/model/app';
import { documentOf, valueIn } from '../../../shared/model/files';
import { jsonEqual } from '../../../shared/model/json';
import { textAt } from '../../../shared/model/json-text/document';
import type { Connection, Loc } from './shapes';

/** Gives a node's own settings, with each number as the file spells it. */
export function propertyView(
  { snapshot }: App,
  { place, property }: Pick<ExtensionNode, 'place' | 'property'>,
): unknown {
  const at = [...place.path, 'property'];
  const written = valueIn(snapshot, place.file, at);
  if (written === undefined && Object.keys(property).length === 0) return undefined;
  const document = documentOf(snapshot, place.file);
  // A subgraph's user may have laid other settings over those in the file.
  if (!document || !jsonEqual(written, property)) return property;
  try {
    return parseLosslessly(textAt(document, at) ?? '');
  } catch {
    // The text has a comment, or a key twice.
    return property;
  }
}

/**
 * Gives an addon's api with the lists that it uses, each block and message in the shape of one generation of the API.
 */
export function apiView(
  api: Api,
  property: (block: Block) => unknown,
  message: (schema: MessageSchema) => unknown,
): object {
  const lists: Record<string, unknown[]> = {};
  for (const schema of api.messages) {
    const key = `${schema.kind}_${schema.direction}`;
    lists[key] = [...(lists[key] ?? []), message(schema)];
  }
  return { ...(hasFields(api.property) && { property: property(api.property) }), ...lists };
}

export function hasFields({ properties }: Block): boolean {
  return Object.keys(properties).length > 0;
}

/** Lists every declared edge under its sender, one flow per message, however the file spells it. */
export function connectionsView<Node extends GraphNode>(
  { nodes, edges }: { nodes: readonly Node[]; edges: readonly Edge[] },
  locOf: (node: Node) => Loc,
): Connection[] {
  const locs = new Map(nodes.map((node) => [node.id, locOf(node)]));
  const at = (id: string): Loc => locs.get(id) ?? { extension: id };
  const connections = new Map<string, Connection>();
  for (const { from, to, kind, name, conversion, origins } of edges) {
    if (origins.length === 0) continue;
    const connection: Connection = connections.get(from) ?? { ...at(from) };
    connections.set(from, connection);
    connection[kind] ??= [];
    const dest = { ...at(to), msg_conversion: conversion };
    const flow = connection[kind].find((other) => other.name === name);
    if (flow) flow.dest?.push(dest);
    else connection[kind].push({ name, dest: [dest] });
  }
  return [...connections.values()];
}
