import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import { checkValue, type Spelling } from '../../../shared/check/value';
import { convertProperties } from '../../../shared/format/conversion';
import type { PropertyTree, TenValue } from '../../../shared/format/property-tree';
import type { Block, PropertyConversion, ValueType } from '../../../shared/model/api';
import { formatPath, getOwn, isJsonObject, type Json, type JsonText, parsePath } from '../../../shared/model/json';
import { ownBuffer, packProperties, unpackProperties } from '../../hosts/body';
import { ownFieldsOf } from '../../hosts/own-fields';
import type { WireMessage, WireResult } from '../../hosts/protocol';
import { Packet } from './packet';

type AnyWire = WireMessage | WireResult;
type Declared = Partial<ValueType>;

/** Parsing loses that a whole number was written as a float, and the last digits of a long one. */
const SPELLING_MATTERS = /\d(?:\.0+\b|\.?\d*[eE]|\d{7})/;

/** This avoids `parseDocument`, whose cache is meant for files. */
function spellingIn(json: JsonText): Spelling | undefined {
  if (!SPELLING_MATTERS.test(json)) return undefined;
  let tree: Node | undefined;
  return (path) => {
    tree ??= parseTree(json);
    const node = tree && findNodeAtLocation(tree, [...path]);
    return node && json.slice(node.offset, node.offset + node.length);
  };
}

function typeAt(block: Block, path: string): string | undefined {
  const step = (parent: Declared | undefined, key: string | number): Declared | undefined =>
    typeof key === 'number' ? parent?.items : getOwn(parent?.properties, key);
  return parsePath(path).reduce(step, block)?.type;
}

/** Says in words what keeps a packet's properties from fitting. */
export function misfit({ wire, property }: Packet<AnyWire>, block: Block | undefined): string | undefined {
  if (!block) return undefined;
  // JSON shows these as null, so they are judged by themselves.
  const others = [...(wire.bufs ?? []).map(({ path }) => ({ path, kind: 'bytes' })), ...(wire.nonJson ?? [])];
  const sentences = checkValue(property, block, spellingIn(wire.json))
    .filter(({ path }) => !others.some((other) => other.path === formatPath(path)))
    .map(({ path, reason }) => `${formatPath(path)} ${reason}`);
  for (const { path, kind } of others) {
    const type = typeAt(block, path);
    const fits = kind === 'bytes' ? type === 'buf' : kind !== 'void' && type === 'float64';
    if (type && !fits)
      sentences.push(`${path} must be ${type}, but ${kind === 'void' ? 'has no value' : `is ${kind}`}.`);
  }
  return sentences.join(' ') || undefined;
}

function withTree<Wire extends AnyWire>(packet: Packet<Wire>, tree: PropertyTree, change?: object): Packet<Wire> {
  const { wire, body } = packProperties(tree, ownBuffer(packet.body, packet.wire));
  return new Packet({ ...packet.wire, ...wire, ...change }, body);
}

function needsAdjusting(value: Json | undefined, { type, items, properties }: Declared): boolean {
  if (Array.isArray(value)) return items !== undefined && value.some((item) => needsAdjusting(item, items));
  if (typeof value === 'number') return type === 'float32' || (type === 'float64' && Number.isInteger(value));
  if (!isJsonObject(value)) return false;
  return Object.entries(properties ?? {}).some(([key, declared]) => needsAdjusting(getOwn(value, key), declared));
}

function adjusted(value: TenValue, { type, items, properties }: Declared = {}): TenValue {
  if (Array.isArray(value)) return value.map((item) => adjusted(item, items));
  if (value instanceof Map)
    return new Map([...value].map(([key, item]) => [key, adjusted(item, getOwn(properties, key))]));
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  return type === 'float32' ? Math.fround(Number(value)) : type === 'float64' ? Number(value) : value;
}

/** A number becomes the float that the schema declares, and so loses digits to a `float32`. */
export function adjustNumbers<Wire extends AnyWire>(packet: Packet<Wire>, block: Block | undefined): Packet<Wire> {
  if (!block || !needsAdjusting(packet.property, block)) return packet;
  return withTree(packet, adjusted(unpackProperties(packet.wire, packet.body), block) as PropertyTree);
}

/** Holds settings to a schema in the way that messages are held to one. */
export function fitSettings(json: JsonText, block: Block | undefined): { json: JsonText; fault?: string } {
  const packet = new Packet<WireMessage>({ kind: 'data', name: '', json });
  const fault = misfit(packet, block);
  return fault ? { json, fault } : { json: adjustNumbers(packet, block).wire.json };
}

/** Applies a `msg_conversion`, or its `result` block. */
export function convert<Wire extends AnyWire>(
  packet: Packet<Wire>,
  conversion: PropertyConversion | undefined,
): Packet<Wire> {
  if (!conversion?.rules) return packet;
  const wire: AnyWire = packet.wire;
  const tree = unpackProperties(wire, packet.body);
  if (!('name' in wire)) return withTree(packet, convertProperties(conversion, { tree }).tree);
  const converted = convertProperties(conversion, { name: wire.name, tree, ownFields: ownFieldsOf(wire) });
  return withTree(packet, converted.tree, wire.kind === 'video_frame' ? {} : { name: converted.name });
}
