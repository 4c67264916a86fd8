import { expect, test } from 'vitest';
import { openSample, POLL, RUN } from './fixtures/opened-sample';
import { addonFiles } from './fixtures/test-agent';

test('swap a voice while it speaks, go back and forth, revert, and keep', async () => {
  const { call, events, heard, status, read } = await openSample();
  const written = read('property.json');
  await expect(call('run.start', RUN)).rejects.toThrow(/trust/i);
  await call('workspace.trust');
  await call('run.start', RUN);
  await call('run.say', { text: 'Tell me a story' });
  await expect.poll(() => heard(1), POLL).toEqual(['flite_tts']);

  await call('run.swap', { node: 'tts', addon: 'espeak_tts', when: 'now' });
  await expect.poll(() => heard(1), POLL).toEqual(['flite_tts', 'espeak_tts']);
  expect((await status()).swaps).toMatchObject([
    { node: 'tts', addon: 'espeak_tts', original: 'flite_tts', warm: 'flite_tts' },
  ]);
  await call('run.swapBack', { node: 'tts' });
  await call('run.swapBack', { node: 'tts' });
  await call('run.revertSwap', { node: 'tts' });
  expect(events.filter(({ phase }) => phase === 'probing')).toHaveLength(1);
  expect((await status()).swaps).toEqual([]);

  await call('run.swap', {
    node: 'llm',
    addon: 'scripted_llm',
    property: { script: [], fallback: 'New model.' },
    when: 'now',
  });
  await call('run.swap', { node: 'stt', addon: 'typed_text_asr', property: { language: 'de' } });
  await call('run.swap', { node: 'tts', addon: 'espeak_tts', property: { params: { voice: 'de' } }, when: 'now' });
  await call('run.say', { text: 'Go on' });
  await expect.poll(() => events.some(({ text }) => text === 'New model.'), POLL).toBe(true);
  expect(events.findLast(({ name }) => name === 'asr_result').property.language).toBe('de');
  expect(
    events.findLast(({ kind, name }) => kind === 'cmd' && name === 'chat_completion').property.messages[1].content,
  ).toBe('Tell me a story');
  expect(events.filter(({ name, state }) => name === 'main_control' && state === 'starting')).toHaveLength(1);
  expect(read('property.json')).toBe(written);

  const { notes } = await call('run.keepSwap', { node: 'tts' });
  expect(notes.join()).toContain("TEN's own runtime");
  const nodes = JSON.parse(read('property.json')).ten.predefined_graphs[0].graph.nodes;
  expect(nodes.at(-1)).toMatchObject({ name: 'tts', addon: 'espeak_tts', property: { params: { voice: 'de' } } });
  expect(JSON.parse(read('manifest.json')).dependencies.at(-1).name).toBe('espeak_tts');
  expect((await status()).swaps.map(({ node }: any) => node)).toEqual(['stt', 'llm']);
  await call('run.stop');
  expect((await status()).state).toBe('stopped');
  await expect(call('run.say', { text: 'Hello' })).rejects.toThrow('No agent is running');
});

test('a node that starts but does not work is called off, and its key is not shown', async () => {
  const key = 'sk-planted-0123456789';
  const refuse = `async onData(env) { env.sendData(data('error', { module: 'tts', code: 1000, message: 'Bad key ' + (await env.getPropertyString('api_key'))[0] })); }`;
  const grumble = `async onInit(env) { env.sendData(data('error', { module: 'tts', code: -1000, message: 'Bad config' })); }`;
  const mute = `async onData(env, d) { env.sendAudioFrame(frame(0)); env.sendData(data('tts_audio_end', { request_id: props(d).request_id, reason: 1 })); }`;
  const { call, heard, status, emitted } = await openSample({
    ...addonFiles('refusing', { is: 'tts', code: refuse }),
    ...addonFiles('grumbling', { is: 'tts', code: `${grumble} ${mute.replace('frame(0)', 'speech()')}` }),
    ...addonFiles('misconfigured', { is: 'tts', code: `${grumble} ${mute}` }),
    ...addonFiles('mute', { is: 'tts', code: mute }),
    ...addonFiles('crashing', { is: 'tts', code: `async onInit() { throw new Error('No licence'); }` }),
    ...addonFiles('failing_llm', {
      is: 'llm',
      code: `async onCmd(env, c) { await reply(env, c, { detail: 'Quota' }, 1); }`,
    }),
  });
  await call('workspace.trust');
  await call('run.start', RUN);
  await expect(call('run.swap', { node: 'tts', addon: 'refusing', property: { api_key: key } })).rejects.toThrow(
    /Bad key (?!sk-planted)/,
  );
  await expect(call('run.swap', { node: 'tts', addon: 'mute' })).rejects.toThrow('of silence');
  await expect(call('run.swap', { node: 'tts', addon: 'misconfigured' })).rejects.toThrow('Bad config');
  await expect(call('run.swap', { node: 'tts', addon: 'crashing' })).rejects.toThrow('No licence');
  await expect(call('run.swap', { node: 'llm', addon: 'failing_llm' })).rejects.toThrow('Quota');
  await expect(call('run.swap', { node: 'agora_rtc', addon: 'mute' })).rejects.toThrow('cannot be replaced');

  await call('run.say', { text: 'Hello' });
  await expect.poll(() => heard(1), POLL).toEqual(['flite_tts']);
  expect((await status()).nodes.tts).toMatchObject({ addon: 'flite_tts', state: 'running' });
  expect(JSON.stringify(emitted.filter(([name]) => name !== 'run.speaker'))).not.toContain(key);

  // An error at start-up is forgiven if the voice then speaks.
  await call('run.swap', { node: 'tts', addon: 'grumbling', when: 'now' });
  expect((await status()).nodes.tts.addon).toBe('grumbling');
});

test('Stop calls off a start that is under way', async () => {
  const { call, status, events } = await openSample(
    addonFiles('main_control', { code: 'onInit() { return new Promise(() => {}); }' }),
  );
  await call('workspace.trust');
  const starting = call('run.start', RUN);
  await expect.poll(() => events.some(({ name, state }) => name === 'tts' && state === 'running'), POLL).toBe(true);
  await call('run.stop');
  await starting;
  expect((await status()).state).toBe('stopped');
});
