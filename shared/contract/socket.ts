import { decode, encode } from '@msgpack/msgpack';
import type { Reply } from './contract';

export const SOCKET_PATH = '/socket';

export interface ServerSide {
  call(name: string, args?: unknown): Promise<Reply>;
}

export interface PageSide {
  event(name: string, payload: unknown): void;
}

/** MessagePack keeps audio as raw bytes. Calls have no time limit, since an install or a trial takes minutes. */
export const socketCodec = {
  serialize: (value: unknown): Uint8Array => encode(value, { ignoreUndefined: true, maxDepth: 1000 }),
  deserialize: (data: ArrayBuffer | Uint8Array): unknown => decode(data),
  timeout: -1,
};
