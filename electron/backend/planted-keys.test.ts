import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { SECRET_MASK } from '../../shared/model/secrets';
import { brokenSample, refusingVendor, spellingsOf } from '../../test/broken-sample';
import { patchbay, scratchFolder, writeFiles } from '../../test/files';
import { cachePath } from '../platform/paths';
import { createBackend } from './backend';

const KEYS = {
  variable: 'v4r/Hq8+Lm2Zx7=Tb5Wc9Nd3',
  literal: 'l1t/Pk6+Rs3Yv8=Gf2Jh7Qa5',
  override: 'ov3/Bn5+Cx9Ku4=Ew6Mz1Td8',
  swap: 'sw4/Dj7+Fy2Ho9=Lr3Sp8Vg6',
};

async function plantedApp() {
  const url = await refusingVendor(401, 'The key KEY is unknown');
  const app = brokenSample(({ graph, node }) => {
    const voice = (key: string) => ({ addon: 'vendor_tts', property: { params: { url, key } } });
    Object.assign(node('tts'), voice('${env:VOICE}'));
    graph.nodes.push({ type: 'extension', name: 'second', ...voice(KEYS.literal) });
    graph.nodes.push({ type: 'extension', name: 'third', ...voice('') });
  });
  return { app: writeFiles({ '.env': `VOICE="${KEYS.variable}"\n` }, app), url };
}

function expectNoKey(outputs: Record<string, string>) {
  for (const [name, text] of Object.entries(outputs)) {
    expect(text, `${name} shows where a key was`).toContain(SECRET_MASK);
    expect(
      Object.values(KEYS)
        .flatMap(spellingsOf)
        .filter((spelling) => text.includes(spelling)),
      name,
    ).toEqual([]);
  }
}

test('no key is in what patchbay run prints or writes', async () => {
  const { app } = await plantedApp();
  const trace = path.join(scratchFolder(), 'trace.jsonl');
  const set = `third.params.key=${JSON.stringify(KEYS.override)}`;
  const { stdout, stderr } = await patchbay([
    'run',
    app,
    '--set',
    set,
    '--say',
    `crash ${KEYS.override}`,
    '--trace',
    trace,
  ]);
  expectNoKey({ printed: stdout + stderr, trace: readFileSync(trace, 'utf8') });
});

test('no key is in what the window is sent, what spills to disk, or a recording', async () => {
  const { app, url } = await plantedApp();
  const backend = createBackend();
  const sent: unknown[] = [];
  backend.subscribe((name, payload) => /^(run|trace)\./.test(name) && sent.push(payload));
  const call = async (name: string, args?: unknown) => {
    const reply = await backend.dispatch(name, args);
    if (/^(run|trace)\./.test(name)) sent.push(reply);
    return reply as any;
  };
  try {
    await backend.workspace.open(app);
    expect(await call('workspace.trust')).toMatchObject({ ok: true });
    await call('run.start', {
      graph: 'voice_agent',
      target: 'embedded',
      overrides: { third: { params: { key: KEYS.override } } },
    });
    const swap = await call('run.swap', {
      node: 'tts',
      addon: 'vendor_tts',
      property: { params: { url, key: KEYS.swap } },
    });
    expect(swap).toMatchObject({ ok: false, message: expect.stringContaining(`The key ${SECRET_MASK} is unknown`) });
    await call('run.say', { text: 'Now crash' });
    await vi.waitFor(
      async () => expect((await call('run.current')).value.status.nodes.tts.state).toBe('failed'),
      30_000,
    );
    for (let count = 0; count < 500; count++) {
      await call('run.send', { to: 'stt', kind: 'data', name: 'note', property: { words: KEYS.variable } });
    }
    await call('run.stop');

    const spilled = await vi.waitFor(() => {
      const files = readdirSync(cachePath('traces'), { recursive: true }).map((name) =>
        cachePath('traces', String(name)),
      );
      const text = files.filter((file) => statSync(file).isFile()).map((file) => readFileSync(file, 'utf8'));
      expect(text.join()).toContain('starting with');
      return text.join();
    });
    const list = async (type: string) =>
      JSON.stringify(await call('trace.query', { filter: { type }, offset: 0, limit: 1000 }));
    const { value: id } = await call('trace.startRecording', { audio: true });
    let recording = '';
    for (let piece = ''; piece !== null; piece = (await call('trace.readRecording', { recording: id })).value)
      recording += piece;
    expectNoKey({
      spilled,
      recording,
      logs: await list('log'),
      messages: await list('message'),
      sent: JSON.stringify(sent),
    });
  } finally {
    await backend.dispose();
  }
  expect(readdirSync(cachePath('traces'))).toEqual([]);
});
