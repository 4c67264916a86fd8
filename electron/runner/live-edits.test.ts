import { expect, test } from 'vitest';
import { brokenSample } from '../../test/broken-sample';
import { writeFiles } from '../../test/files';
import { openSample, POLL, RUN } from './fixtures/opened-sample';
import { addonFiles } from './fixtures/test-agent';

const AUDIO = { from: 'tts', to: 'agora_rtc', kind: 'audio_frame', name: 'pcm_frame' };

async function run(files = {}, app?: string, request = {}) {
  const opened = await openSample(files, app);
  await opened.call('workspace.trust');
  await opened.call('run.start', { ...RUN, ...request });
  const starts = (node: string) =>
    opened.events.filter(({ type, name, state }) => type === 'node' && name === node && state === 'starting').length;
  const outcomes = () =>
    opened.events.flatMap(({ phase, turn, outcome }) => (phase === 'end' ? `${turn} ${outcome}` : []));
  return { ...opened, starts, outcomes };
}

test('a wire that is drawn reaches the running agent, and its diagnosis no longer stands', async () => {
  const { call, edit, turns, heard, starts, status } = await run(
    {},
    brokenSample(({ disconnect }) => disconnect('tts', 'pcm_frame')),
  );
  await expect.poll(turns, POLL).toMatchObject([{ diagnosis: { cause: 'audioNotWired' } }]);
  expect((await turns())[0]!.diagnosis!.changedSince).toBeUndefined();

  edit({ op: 'connect', edge: AUDIO });
  await expect.poll(turns, POLL).toMatchObject([{ diagnosis: { changedSince: true } }]);
  await call('run.retrySpeech', { turn: 0 });
  await expect.poll(() => heard(0), POLL).toEqual(['flite_tts']);

  edit({ op: 'disconnect', edge: AUDIO });
  await call('run.say', { text: 'Hello' });
  await expect
    .poll(async () => (await turns()).at(-1), POLL)
    .toMatchObject({ turn: 1, diagnosis: { cause: 'audioNotWired' } });
  expect([starts('tts'), starts('main_control'), (await status()).outOfDate]).toEqual([1, 1, undefined]);
});

test('a late wire still brings the join and a tool’s introduction, and nodes come and go', async () => {
  const tool = addonFiles('tool', {
    code: `async onStart(env) { env.sendCmd(cmd('tool_register', { tool: { name: 'look' } })); }`,
  });
  const { edit, events, heard, status } = await run(
    tool,
    brokenSample(({ disconnect }) => disconnect('agora_rtc', 'on_user_joined')),
  );
  edit({ op: 'connect', edge: { from: 'agora_rtc', to: 'main_control', kind: 'cmd', name: 'on_user_joined' } });
  edit({ op: 'add-node', name: 'tool', addon: 'tool' });
  await expect.poll(() => heard(0), POLL).toEqual(['flite_tts']);

  const registrations = () =>
    events.filter(({ kind, name }) => kind === 'cmd' && name === 'tool_register').map(({ to }) => to);
  await expect.poll(registrations, POLL).toEqual([undefined]);
  edit({ op: 'connect', force: true, edge: { from: 'tool', to: 'main_control', kind: 'cmd', name: 'tool_register' } });
  await expect.poll(registrations, POLL).toEqual([undefined, 'main_control']);

  edit({ op: 'remove-nodes', nodes: ['tool'] });
  await expect.poll(async () => Object.keys((await status()).nodes), POLL).not.toContain('tool');
});

test('a new key restarts just its node, whether it is pasted or written into .env', async () => {
  const code = `async onData(env, d) {
    const { request_id, text_input_end } = props(d);
    if (!text_input_end) return;
    const right = (await env.getPropertyString('api_key'))[0] === 'the-right-key';
    if (right) env.sendAudioFrame(speech());
    else env.sendData(data('error', { module: 'tts', code: 1000, message: '401 Unauthorized' }));
    env.sendData(data('tts_audio_end', { request_id, reason: right ? 1 : 3 }));
  }`;
  const files = { ...addonFiles('keyed', { is: 'tts', code }), '.env': 'VOICE_KEY=a-wrong-key\n' };
  const app = brokenSample(({ node }) =>
    Object.assign(node('tts'), { addon: 'keyed', property: { api_key: '${env:VOICE_KEY}' } }),
  );
  const { call, folder, heard, outcomes, starts } = await run(files, app);
  await expect.poll(outcomes, POLL).toEqual(['0 audio-unavailable']);

  await call('workspace.setVariable', { name: 'VOICE_KEY', value: 'the-right-key' });
  await call('run.retrySpeech', { turn: 0 });
  await expect.poll(() => heard(0), POLL).toEqual(['keyed']);
  expect(starts('tts')).toBe(2);

  writeFiles({ '.env': 'VOICE_KEY=yet-another-key\nUNUSED=1\n' }, folder);
  await expect.poll(() => starts('tts'), POLL).toBe(3);
  expect([starts('main_control'), starts('llm')]).toEqual([1, 1]);
});

test('what cannot be applied marks the run as out of date until it is undone, and Keep saves only the swap', async () => {
  const { call, edit, read, status } = await run();
  const outOfDate = async () => (await status()).outOfDate;
  edit({ op: 'rename-node', node: 'agora_rtc', name: 'rtc' });
  await expect.poll(outOfDate, POLL).toEqual({ why: 'transport' });
  await call('workspace.undo');
  await expect.poll(outOfDate, POLL).toBeUndefined();
  edit({ op: 'replace-node', node: 'llm', addon: 'inert_extension' });
  await expect.poll(outOfDate, POLL).toEqual({ why: 'addon', node: 'llm' });

  await call('run.swap', { node: 'tts', addon: 'espeak_tts', when: 'now' });
  await call('run.keepSwap', { node: 'tts' });
  expect(read('property.json')).toMatch(/scripted_llm[\s\S]*espeak_tts/);
  expect((await call('workspace.current')).status.unsaved).toContain('property.json');
  expect(read('manifest.json')).toMatch(/^(?![\s\S]*inert_extension)[\s\S]*espeak_tts/);
  await call('workspace.save');
  expect(read('property.json')).toMatch(/inert_extension[\s\S]*espeak_tts/);
});

test('a stand-in follows its node’s rename, and a key for that node marks the run as out of date', async () => {
  const app = brokenSample(({ node }) => {
    Object.assign(node('tts'), { addon: 'vendor_tts', property: { params: { key: '${env:LATE_VOICE_KEY}' } } });
  });
  const { call, edit, heard, outcomes, status } = await run({}, app, { standIns: ['tts'] });
  await expect.poll(outcomes, POLL).toEqual(['0 spoken']);

  edit({ op: 'rename-node', node: 'tts', name: 'voice' });
  await call('run.say', { text: 'Hello' });
  await expect.poll(() => heard(1), POLL).toEqual(['flite_tts']);
  expect((await status()).outOfDate).toBeUndefined();

  await call('workspace.setVariable', { name: 'LATE_VOICE_KEY', value: 'a-key-at-last' });
  await expect.poll(async () => (await status()).outOfDate, POLL).toEqual({ why: 'key', node: 'voice' });
});
