import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished } from 'vitest';
import { agentServer } from '../../electron/launch/agent-server';
import { freePort } from '../../electron/launch/fixtures/ten-app-folder';
import { connectTalkSocket } from '../../electron/launch/talk-socket';
import type { Audio } from '../../shared/model/run-events';
import { scratchFolder } from '../files';
import { SPEECH_FILE } from '../speech';
import { copyExample, extensions } from './checkout';
import { installRuntime, runtime, runtimeVariables } from './runtime';
import type { Vendors } from './vendors';

export const GRAPH = 'voice_assistant';

export function editJson(file: string, change: (value: any) => void) {
  const value = JSON.parse(readFileSync(file, 'utf8'));
  change(value);
  writeFileSync(file, JSON.stringify(value, null, 2));
}

/** TEN's websocket example, installed, with each vendor's address on loopback. */
export async function websocketExample({ settings }: Vendors) {
  const root = copyExample('websocket-example');
  installRuntime(root);
  rmSync(path.join(root, 'ten_packages/addon_loader/nodejs_addon_loader'), { recursive: true });
  // Through a link, TEN would look for their interfaces in the checkout, and then check no message.
  for (const addon of ['smallest_asr_python', 'openai_llm2_python', 'elevenlabs_tts2_python']) {
    const installed = path.join(root, 'ten_packages/extension', addon);
    rmSync(installed, { force: true });
    cpSync(path.join(extensions, addon), installed, { recursive: true });
  }
  const port = await freePort();
  editJson(path.join(root, 'property.json'), ({ ten }) => {
    const node = (name: string) => ten.predefined_graphs[0].graph.nodes.find((each: any) => each.name === name);
    node('websocket_server').property.port = port;
    Object.assign(node('stt'), { addon: 'smallest_asr_python', property: settings.smallest_asr_python });
    Object.assign(node('llm').property, settings.openai_llm2_python);
    Object.assign(node('tts').property.params, settings.elevenlabs_tts2_python.params);
  });
  return { root, port, variables: { ...process.env, ...runtimeVariables() } };
}

/** A client that knows nothing of Patchbay, as a web page does not. */
export async function connectClient(port: number, vendors: Vendors) {
  // The socket keeps the order, so a reply's audio comes after the caption of its question.
  const replies = new Map<unknown, Audio[]>();
  let latest: Audio[] = [];
  const socket = await connectTalkSocket(`ws://127.0.0.1:${port}`, {
    onAudio: (audio) => latest.push(audio),
    onData(_name, { role, text, is_final }) {
      if (role !== 'user' || !is_final) return;
      latest = [];
      replies.set(text, latest);
    },
    onProblem: () => undefined,
  });
  onTestFinished(socket.close);
  return {
    isOpen: socket.isOpen,
    /** Speaks, and gives the sample rates of the reply once at least a second of it has come. */
    async ask(transcript: string) {
      const heard = () => replies.get(transcript) ?? [];
      vendors.transcripts.push(transcript);
      socket.send(readFileSync(SPEECH_FILE));
      socket.send(new Uint8Array(32_000));
      const seconds = () => heard().reduce((sum, { pcm, sampleRate }) => sum + pcm.length / 2 / sampleRate, 0);
      await expect.poll(seconds).toBeGreaterThan(1);
      return [...new Set(heard().map(({ sampleRate }) => sampleRate))];
    },
  };
}

/** TEN's own agent server. It starts a worker with `tman run start`, which a script does here if there is no tman. */
export async function startRealServer(root: string, variables: Record<string, string | undefined>) {
  const [folder, port] = [scratchFolder(), await freePort()];
  const bin = path.join(runtime!, 'bin');
  mkdirSync(path.join(folder, 'bin'));
  writeFileSync(path.join(folder, 'bin/tman'), '#!/bin/sh\nshift 3\npython scripts/start.py "$@"\n');
  chmodSync(path.join(folder, 'bin/tman'), 0o755);
  const env = {
    ...variables,
    PATH: [bin, path.join(folder, 'bin'), process.env.PATH].join(path.delimiter),
    LOG_PATH: folder,
    LOG_STDOUT: 'false',
    AGORA_APP_ID: '0'.repeat(32),
    WORKERS_MAX: '5',
    WORKER_QUIT_TIMEOUT_SECONDS: '600',
    SERVER_PORT: String(port),
  };
  const server = execa(path.join(bin, 'api'), [`-tenapp_dir=${root}`], {
    cwd: folder,
    env,
    reject: false,
    stdio: 'ignore',
  });
  onTestFinished(async () => {
    server.kill();
    await server;
  });
  const url = `http://127.0.0.1:${port}`;
  const client = agentServer(url);
  await expect.poll(() => client.overview()).toBeDefined();
  return { url, ...client };
}
