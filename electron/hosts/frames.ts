import type { Readable, Writable } from 'node:stream';

const PREFIX_BYTES = 8;
const MAX_FRAME_BYTES = 256 * 1024 * 1024;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function writeFrame(stream: Writable, header: object, body: Uint8Array = NO_BYTES): void {
  const json = JSON.stringify(header);
  const headerBytes = Buffer.byteLength(json);
  const frame = Buffer.allocUnsafe(PREFIX_BYTES + headerBytes + body.length);
  frame.writeUInt32LE(headerBytes, 0);
  frame.writeUInt32LE(body.length, 4);
  frame.write(json, PREFIX_BYTES);
  frame.set(body, PREFIX_BYTES + headerBytes);
  stream.write(frame);
}

/** Bytes that are no frame destroy the stream with an error. */
export function readFrames<Header>(stream: Readable, onFrame: (header: Header, body: Uint8Array) => void): void {
  let chunks: Buffer[] = [];
  let buffered = 0;
  let needed = PREFIX_BYTES;
  const refuse = (): void => void stream.destroy(new Error('It wrote something other than a frame to its channel.'));

  stream.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    buffered += chunk.length;
    if (buffered < needed) return;
    let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    needed = PREFIX_BYTES;
    while (rest.length >= PREFIX_BYTES) {
      const bodyStart = PREFIX_BYTES + rest.readUInt32LE(0);
      const end = bodyStart + rest.readUInt32LE(4);
      if (end > MAX_FRAME_BYTES) return refuse();
      if (rest.length < end) {
        needed = end;
        break;
      }
      let header: Header;
      try {
        header = JSON.parse(rest.toString('utf8', PREFIX_BYTES, bodyStart));
      } catch {
        return refuse();
      }
      // The body is copied, so that whoever keeps it does not keep the whole chunk.
      onFrame(header, end === bodyStart ? NO_BYTES : new Uint8Array(rest.subarray(bodyStart, end)));
      rest = rest.subarray(end);
    }
    chunks = rest.length > 0 ? [rest] : [];
    buffered = rest.length;
  });
}
