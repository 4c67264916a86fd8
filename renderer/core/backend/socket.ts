import { createBirpc } from 'birpc';
import { create } from 'zustand';
import type { Carrier } from '../../../shared/contract/contract';
import { type PageSide, type ServerSide, SOCKET_PATH, socketCodec } from '../../../shared/contract/socket';

export const useConnection = create<{ lost: boolean }>(() => ({ lost: false }));

/** The token arrives in the fragment, which is never sent to a server. It is kept for reloads of this tab only. */
function takeToken(): string {
  const given =
    new URLSearchParams(location.hash.slice(1)).get('token') ?? new URL(location.href).searchParams.get('token');
  if (given) {
    sessionStorage.setItem('token', given);
    history.replaceState(null, '', location.pathname);
  }
  return sessionStorage.getItem('token') ?? '';
}

export function connectSocket(): Carrier {
  const scheme = location.protocol === 'https:' ? 'wss' : 'ws';
  const socket = new WebSocket(`${scheme}://${location.host}${SOCKET_PATH}?token=${encodeURIComponent(takeToken())}`);
  socket.binaryType = 'arraybuffer';
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  const listeners: ((name: string, payload: unknown) => void)[] = [];

  const server = createBirpc<ServerSide, PageSide>(
    {
      event(name, payload) {
        for (const listener of listeners) listener(name, payload);
      },
    },
    {
      ...socketCodec,
      post(data) {
        if (socket.readyState === WebSocket.CONNECTING) void opened.then(() => socket.send(data));
        else socket.send(data);
      },
      on: (receive) => socket.addEventListener('message', (event) => receive(event.data)),
    },
  );
  socket.addEventListener('close', () => {
    useConnection.setState({ lost: true });
    server.$close(new Error('The connection to Patchbay was lost.'));
  });

  return {
    call: (name, args) => (args === undefined ? server.call(name) : server.call(name, args)),
    onEvent: (listener) => void listeners.push(listener),
  };
}
