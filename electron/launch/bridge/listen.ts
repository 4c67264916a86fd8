import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { z } from 'zod';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { readFrames, writeFrame } from '../../hosts/frames';
import { type About, type FromBridge, PROTOCOL_VERSION, type ToBridge } from './protocol';

const HANDSHAKE_MS = 5000;
/** A caller that has not shown the token may send no more than this. */
const HANDSHAKE_BYTES = 256 * 1024;

const hello = z.object({ op: z.literal('hello'), version: z.number(), nonce: z.string() });
const about = z.object({
  proof: z.string(),
  graph: z.string(),
  channel: z.string(),
  pid: z.number(),
  since: z.number(),
  nodes: z.record(z.string(), z.enum(['starting', 'running', 'failed', 'stopped'])),
  notice: z.string().nullish(),
});

/** A bridge that has called and has shown the token. It tells nothing more until it is sent `join`. */
export interface Link {
  about: About;
  onFrame?(frame: FromBridge, body: Uint8Array): void;
  post(frame: ToBridge, body?: Uint8Array): void;
  closed: Promise<void>;
  close(): void;
}

export interface ListenOptions {
  hosts: string[];
  /** 0 takes a free one. */
  port: number;
  token: string;
  onLink(link: Link): void;
  /** Hears why a bridge that called could not be let in. */
  onRefusal?(why: string): void;
}

export interface Listener {
  port: number;
  /** Links that were handed over stay open. */
  close(): void;
}

function proofOf(token: string, role: 'patchbay' | 'bridge', nonce: string): string {
  return createHmac('sha256', token).update(`${role} ${nonce}`).digest('hex');
}

function sameText(a: string, b: string): boolean {
  const [left, right] = [Buffer.from(a), Buffer.from(b)];
  return left.length === right.length && timingSafeEqual(left, right);
}

function greet(socket: Socket, { token, onLink, onRefusal }: ListenOptions): void {
  const nonce = randomBytes(16).toString('hex');
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  const limit = setTimeout(() => socket.destroy(), HANDSHAKE_MS);
  let welcomed = false;
  let link: Link | undefined;
  void closed.then(() => clearTimeout(limit));
  socket.setNoDelay().on('error', () => undefined);
  socket.on('data', () => !link && socket.bytesRead > HANDSHAKE_BYTES && socket.destroy());
  socket.once('end', () => {
    if (welcomed && !link) onRefusal?.('A bridge called that has another token. It may belong to another app.');
  });

  readFrames<unknown>(socket, (frame, body) => {
    if (link) return link.onFrame?.(frame as FromBridge, body);
    if (!welcomed) {
      const first = hello.safeParse(frame).data;
      if (first && first.version !== PROTOCOL_VERSION) {
        onRefusal?.('A bridge called that is from another version of Patchbay. Add the bridge again to renew it.');
      }
      if (first?.version !== PROTOCOL_VERSION) return void socket.destroy();
      welcomed = true;
      return writeFrame(socket, { op: 'welcome', nonce, proof: proofOf(token, 'patchbay', first.nonce) });
    }
    const told = about.safeParse(frame).data;
    if (!told || !sameText(told.proof, proofOf(token, 'bridge', nonce))) return void socket.destroy();
    clearTimeout(limit);
    link = {
      about: told,
      closed,
      post: (header, bytes) => socket.writable && writeFrame(socket, header, bytes),
      close: () => socket.destroySoon(),
    };
    onLink(link);
  });
}

/** Takes the calls of bridges. The token is never sent: each side only proves that it has it. */
export async function listenForBridges(options: ListenOptions): Promise<Listener> {
  const servers: Server[] = [];
  let { port } = options;
  let open = true;
  const close = (): void => {
    open = false;
    for (const server of servers) server.close();
  };
  const onLink = (link: Link): void => (open ? options.onLink(link) : link.close());
  for (const host of options.hosts) {
    const server = createServer((socket) => greet(socket, { ...options, onLink })).listen(port, host);
    try {
      await once(server, 'listening');
    } catch (error) {
      close();
      const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
      const why = taken ? 'Another program has that port, or another Patchbay is waiting there.' : errorMessage(error);
      throw new UserError(`Cannot listen for the bridge at ${host}:${port}. ${why}`);
    }
    servers.push(server);
    port = (server.address() as AddressInfo).port;
  }
  return { port, close };
}
