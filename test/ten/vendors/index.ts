import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { execaSync } from 'execa';
import { WebSocketServer } from 'ws';
import { scratchFolder } from '../../files';
import { smallestAsr } from './asr';
import { openAiChat, openAiSpeech } from './openai';
import { openAiRealtime } from './realtime';
import { createScript, type HttpVendor, KEY, type SocketVendor } from './script';
import { elevenLabs, minimax, vibeVoice } from './tts-sockets';

const HTTP: Record<string, HttpVendor> = {
  '/openai/v1/chat/completions': openAiChat,
  '/openai/v1/audio/speech': openAiSpeech,
};

const SOCKETS: [RegExp, SocketVendor][] = [
  [/^\/elevenlabs\/v1\/text-to-speech\/[^/]+\/stream-input$/, elevenLabs],
  [/^\/vibevoice\/stream$/, vibeVoice],
  [/^\/minimax\/ws\/v1\/t2a_v2$/, minimax],
  [/^\/smallest\/stt\/live$/, smallestAsr],
  [/^\/openai\/v1\/realtime$/, openAiRealtime],
];

/** MiniMax's addon speaks only TLS, and checks no certificate. */
function selfSigned() {
  const pem = path.join(scratchFolder(), 'loopback.pem');
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=127.0.0.1'.split(' ');
  execaSync('openssl', [...request, '-keyout', `${pem}.key`, '-out', pem]);
  return { key: readFileSync(`${pem}.key`), cert: readFileSync(pem) };
}

export type Vendors = Awaited<ReturnType<typeof startVendors>>;

/** Loopback servers that speak each vendor's protocol, with real speech, and refuse a wrong key as they do. */
export async function startVendors() {
  const script = createScript();
  const server = createServer(async (request, response) => {
    const vendor = request.method === 'POST' ? HTTP[request.url ?? ''] : undefined;
    if (vendor) await vendor(await json(request), request, response, script);
    else response.writeHead(404).end();
  });
  const secure = createSecureServer(selfSigned());
  const sockets = new WebSocketServer({ noServer: true }).on('connection', (socket, request) => {
    const url = new URL(request.url ?? '', 'ws://127.0.0.1');
    const vendor = SOCKETS.find(([pattern]) => pattern.test(url.pathname))?.[1];
    socket.on('error', () => socket.terminate());
    if (vendor) vendor(socket, { query: url.searchParams, headers: request.headers }, script);
    else socket.close(1008, 'Unknown path');
  });
  const [host, secureHost] = await Promise.all(
    [server, secure].map(async (each) => {
      each.on('upgrade', (request, stream, head) =>
        sockets.handleUpgrade(request, stream, head, (socket) => sockets.emit('connection', socket, request)),
      );
      await once(each.listen(0, '127.0.0.1'), 'listening');
      return `127.0.0.1:${(each.address() as AddressInfo).port}`;
    }),
  );

  return Object.assign(script, {
    /** By addon, the settings that point it here. Without them it dials its vendor. */
    settings: {
      openai_llm2_python: { base_url: `http://${host}/openai/v1`, api_key: KEY, model: 'gpt-4o', proxy_url: '' },
      openai_mllm_python: { base_url: `ws://${host}/openai`, api_key: KEY },
      openai_tts2_python: { params: { base_url: `http://${host}/openai/v1`, api_key: KEY } },
      elevenlabs_tts2_python: { params: { base_url: `ws://${host}/elevenlabs/v1`, key: KEY } },
      vibevoice_tts_websocket_python: { params: { url: `ws://${host}/vibevoice/stream` } },
      minimax_tts_websocket_python: { params: { url: `wss://${secureHost}/minimax/ws/v1/t2a_v2`, key: KEY } },
      smallest_asr_python: { params: { url: `ws://${host}/smallest/stt/live`, api_key: KEY } },
    },
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      for (const each of [server, secure]) {
        each.closeAllConnections();
        await new Promise((resolve) => each.close(resolve));
      }
    },
  });
}
