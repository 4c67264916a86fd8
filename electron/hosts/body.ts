import type { WireMessage } from './protocol';

export interface Body {
  /** The message's own buffer. */
  buffer: Uint8Array;
  /** The message's properties of type `buf`, by path. */
  bufs: Map<string, Uint8Array>;
}

export function splitBody(body: Uint8Array, listed: WireMessage['bufs'] = []): Body {
  let offset = body.length - listed.reduce((sum, { length }) => sum + length, 0);
  const parts: Body = { buffer: body.subarray(0, offset), bufs: new Map() };
  for (const { path, length } of listed) {
    parts.bufs.set(path, body.subarray(offset, offset + length));
    offset += length;
  }
  return parts;
}

export function joinBody({ buffer, bufs }: Body): { body: Uint8Array; bufs?: WireMessage['bufs'] } {
  if (bufs.size === 0) return { body: buffer };
  return {
    body: Buffer.concat([buffer, ...bufs.values()]),
    bufs: [...bufs].map(([path, bytes]) => ({ path, length: bytes.length })),
  };
}
