// Lets a built checkout of a release write this folder's fixtures: `npx jiti test/released/capture.ts CHECKOUT`.
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { createBirpc } from 'birpc';
import { execaSync } from 'execa';
import { WebSocket } from 'ws';
import { type PageSide, type ServerSide, SOCKET_PATH, socketCodec } from '../../shared/contract/socket';
import { removeScratchFolders, scratchFolder, writeFiles } from '../files';
import { FACT_LISTS, serve } from './interface';

const checkout = path.resolve(process.argv[2]!);
const commit = execaSync('git', ['rev-parse', '--short=7', 'HEAD'], { cwd: checkout }).stdout;
const home = scratchFolder();
const app = scratchFolder();
process.env.PATCHBAY_HOME = home;
cpSync(path.join(checkout, 'examples/voice-agent'), app, { recursive: true });

const { server, url } = await serve(checkout, app);
const socket = new WebSocket(`ws://${url.host}${SOCKET_PATH}?${url.hash.slice(1)}`);
await once(socket, 'open');
const backend = createBirpc<ServerSide, PageSide>(
  { event() {} },
  { ...socketCodec, post: (data) => socket.send(data), on: (receive) => void socket.on('message', receive) },
);

async function call(name: string, ...args: unknown[]): Promise<any> {
  const reply = await backend.call(name, ...args);
  if (!reply.ok) throw new Error(reply.message);
  return reply.value;
}

async function endOfTurn(turn: number) {
  const ended = (event: any) => event.type === 'turn' && event.turn === turn && event.phase === 'end';
  while (!(await call('run.current')).conversation.some(ended)) await delay(100);
}

await call('workspace.trust');
await call('preferences.set', { key: 'theme', value: 'dark' });
await call('preferences.set', { key: 'lastGraphs', value: [[app, 'voice_agent']] });
await call('workspace.saveLayout', {
  key: 'voice_agent',
  positions: { tts: { x: 640, y: -120 }, llm: { x: 0, y: 8 } },
});
const steps = [
  { say: 'Tell me a story' },
  { interrupt: 'Goodbye' },
  { swap: { node: 'tts', addon: 'espeak_tts', property: { dump: false } } },
  { expect: { text: 'Goodbye', audio: true, voice: 'espeak_tts', firstAudioWithinMs: 5000 } },
];
const scenario = { version: 1, name: 'Every step', graph: 'voice_agent', standIns: ['stt'], steps };
await call('trials.saveScenario', { text: JSON.stringify(scenario, null, 2) });

await call('run.start', { graph: 'voice_agent', target: 'embedded', overrides: { main_control: { greeting: 'Hi.' } } });
await endOfTurn(0);
await call('run.swap', { node: 'tts', addon: 'espeak_tts' });
await call('run.say', { text: 'Goodbye' });
await endOfTurn(1);
await call('run.stop');
const id = await call('trace.startRecording', { audio: true });
let recording = '';
for (let piece = ''; piece !== null; piece = await call('trace.readRecording', { recording: id })) recording += piece;

const { snapshot, status } = await call('workspace.current');
const edits = [{ offset: snapshot.files['property.json'].text.indexOf('Hello, I am'), length: 5, text: 'Unsaved' }];
const changes = [{ file: 'property.json', edits }];
await call('workspace.apply', { version: status.version, label: 'Edit', author: 'capture', changes });
socket.close();
server.kill('SIGKILL');
await server;

const read = (...parts: string[]) => readFileSync(path.join(...parts), 'utf8').replaceAll(app, '/APP');
const files: Record<string, unknown> = { 'recording.patchbay.jsonl.gz': gzipSync(recording.replaceAll(app, '/APP')) };
for (const name of ['manifest.json', 'property.json', '.patchbay/layout.json', 'trials/every-step.scenario.json']) {
  files[`app/${name}`] = read(app, name);
}
for (const name of ['recent.json', 'trusted.json', 'preferences.json'])
  files[`config/${name}`] = read(home, 'config', name);
files['config/recovery/HASH.json'] = read(home, 'config/recovery', readdirSync(path.join(home, 'config/recovery'))[0]!);
for (const [name, list] of Object.entries(FACT_LISTS)) {
  files[`${name}.txt`] = `${[...new Set(await list(checkout))].sort().join('\n')}\n`;
}
writeFiles(files, path.join(import.meta.dirname, 'fixtures', commit));
removeScratchFolders();
