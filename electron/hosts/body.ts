import { type PropertyTree, parseValue, stepsOf, VOID, withValue, writeValue } from '../../shared/format/property-tree';
import type { WireMessage } from './protocol';

export type WireProperties = Pick<WireMessage, 'json' | 'bufs' | 'nonJson'>;

/** Gives the message's own buffer, without the properties of type `buf` that follow it. */
export function ownBuffer(body: Uint8Array, { bufs = [] }: WireProperties): Uint8Array {
  return body.subarray(0, body.length - bufs.reduce((sum, { length }) => sum + length, 0));
}

/** Gives the properties of type `buf`, by path. */
export function propertyBuffers(body: Uint8Array, wire: WireProperties): Map<string, Uint8Array> {
  const buffers = new Map<string, Uint8Array>();
  let offset = ownBuffer(body, wire).length;
  for (const { path, length } of wire.bufs ?? []) {
    buffers.set(path, body.subarray(offset, offset + length));
    offset += length;
  }
  return buffers;
}

export function unpackProperties(wire: WireProperties, body: Uint8Array): PropertyTree {
  const parsed = parseValue(wire.json);
  let tree: PropertyTree = parsed instanceof Map ? parsed : new Map();
  for (const [path, bytes] of propertyBuffers(body, wire)) tree = withValue(tree, stepsOf(path) ?? [], bytes);
  for (const { path, kind } of wire.nonJson ?? []) {
    tree = withValue(tree, stepsOf(path) ?? [], kind === 'void' ? VOID : Number(kind));
  }
  return tree;
}

export function packProperties(tree: PropertyTree, buffer: Uint8Array): { wire: WireProperties; body: Uint8Array } {
  const wire: WireProperties = { json: '', bufs: undefined, nonJson: undefined };
  const parts = [buffer];
  wire.json = writeValue(tree, {
    onBeyondJson(path, value) {
      if (value instanceof Uint8Array) {
        parts.push(value);
        wire.bufs ??= [];
        wire.bufs.push({ path, length: value.length });
      } else {
        wire.nonJson ??= [];
        wire.nonJson.push({ path, kind: value === VOID ? 'void' : String(value) });
      }
    },
  });
  return { wire, body: parts.length > 1 ? Buffer.concat(parts) : buffer };
}
