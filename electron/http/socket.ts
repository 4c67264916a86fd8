import { createBirpc } from 'birpc';
import type { WebSocket } from 'ws';
import { type PageSide, type ServerSide, socketCodec } from '../../shared/contract/socket';
import type { Backend } from '../backend/backend';

/** Carries the contract between the backend and one browser tab. */
export function carryOverSocket(socket: WebSocket, backend: Backend): void {
  const page = createBirpc<PageSide, ServerSide>(
    { call: (name, args) => backend.dispatch(name, args) },
    {
      ...socketCodec,
      eventNames: ['event'],
      post: (data) => socket.send(data),
      on(receive) {
        socket.on('message', async (data) => {
          try {
            await receive(data);
          } catch {
            socket.close(1003, 'Not a Patchbay message');
          }
        });
      },
    },
  );
  const unsubscribe = backend.subscribe((name, payload) => {
    page.event(name, payload).catch((error: unknown) => console.error(`Could not send ${name}`, error));
  });
  socket.on('error', () => socket.terminate());
  socket.on('close', () => {
    unsubscribe();
    page.$close();
  });
}
