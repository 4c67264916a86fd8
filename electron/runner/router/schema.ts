import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import { checkValue, type Spelling } from '../../../shared/check/value';
import { applyConversion } from '../../../shared/format/conversion';
import type { Block, PropertyConversion } from '../../../shared/model/api';
import { formatPath, type JsonObject, type JsonPath, type JsonText, parsePath } from '../../../shared/model/json';
import { joinBody } from '../../hosts/body';
import type { WireMessage, WireResult } from '../../hosts/protocol';
import { hasWholeFloat, writeJson } from './json-text';
import { Packet } from './packet';

type AnyWire = WireMessage | WireResult;

/** This avoids `parseDocument`, whose cache is meant for files. */
function spellingIn(json: JsonText): Spelling {
  let tree: Node | undefined;
  return (path) => {
    tree ??= parseTree(json);
    const node = tree && findNodeAtLocation(tree, [...path]);
    return node && json.slice(node.offset, node.offset + node.length);
  };
}

/** What is wrong, in words. `bufs` are the paths that hold bytes, which JSON shows as null. */
export function misfit(
  property: JsonObject,
  block: Block | undefined,
  bufs: WireMessage['bufs'] = [],
): string | undefined {
  const faults = block ? checkValue(property, block) : [];
  const sentences = faults
    .filter(({ path }) => !bufs.some((buf) => buf.path === formatPath(path)))
    .map(({ path, reason }) => `${formatPath(path)} ${reason}`);
  return sentences.join(' ') || undefined;
}

/** An integer becomes a float where the schema declares one. */
export function adjustNumbers<Wire extends AnyWire>(packet: Packet<Wire>, block: Block | undefined): Packet<Wire> {
  if (!block || !hasWholeFloat(packet.property, block)) return packet;
  return packet.with({ json: writeJson(packet.property, block, spellingIn(packet.wire.json)) } as Partial<Wire>);
}

/** Applies a `msg_conversion`, or its `result` block. Buffers and the spelling of numbers follow their fields. */
export function convert<Wire extends AnyWire>(
  packet: Packet<Wire>,
  conversion: PropertyConversion | undefined,
): Packet<Wire> {
  if (!conversion?.rules) return packet;
  const { wire } = packet;
  const { name, property } = applyConversion(conversion, {
    name: 'name' in wire ? wire.name : '',
    property: packet.property,
  });
  const copies = conversion.rules.flatMap((rule) => (rule.conversion_mode === 'from_original' ? [rule] : []));
  const origin = (path: JsonPath): JsonPath => {
    const rule = copies.findLast((copy) => parsePath(copy.path).every((step, index) => step === path[index]));
    return rule ? [...parsePath(rule.original_path), ...path.slice(parsePath(rule.path).length)] : path;
  };
  const spelling = spellingIn(wire.json);
  const json = writeJson(property, undefined, (path) => spelling(origin(path)));

  const { buffer, bufs: before } = packet.parts;
  const after = new Map(conversion.keep_original ? before : []);
  for (const { path, original_path } of copies) {
    const bytes = before.get(original_path);
    if (bytes) after.set(path, bytes);
  }
  const { body, bufs } = joinBody({ buffer, bufs: after });
  return new Packet({ ...wire, ...('name' in wire && { name }), json, bufs }, body);
}
