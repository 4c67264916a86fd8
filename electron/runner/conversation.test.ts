import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fromMono, toMono } from '../../shared/audio/pcm';
import { copySample, patchbay, writeFiles } from '../../test/files';
import { addonFiles, runApp, type TestAddon, writeApp } from './fixtures/test-agent';

/** The sample agent, with another addon as one of its nodes. */
function sampleWith(replaced: string, addon: TestAddon) {
  const folder = copySample();
  const graph = readFileSync(path.join(folder, 'property.json'), 'utf8').replace(
    `"addon": "${replaced}"`,
    '"addon": "subject"',
  );
  return writeFiles({ ...addonFiles('subject', addon), 'property.json': graph }, folder);
}

/** These voices send frames that mark where they came from, and that are no speech. */
const MARKERS = { judge: () => undefined };

const start = `env.sendData(data('tts_audio_start', { request_id }));`;
const end = (reason: number) => `env.sendData(data('tts_audio_end', { request_id, reason: ${reason} }));`;

test('the user speaks over the agent, and then stops it', async () => {
  const { agent, until, events, seen, lines } = await runApp(copySample(), { realTime: true });
  await until({ action: 'play', turn: 0 });
  await agent.send({ to: 'stt', kind: 'data', name: 'typed_text', property: { text: 'Tell me', final: false } });
  expect(await until({ phase: 'end', turn: 0 })).toMatchObject([{ outcome: 'interrupted' }]);
  expect(seen({ role: 'user' })).toMatchObject([{ turn: 1, text: 'Tell me', final: false }]);

  const story = agent.say('Tell me a story');
  await until({ action: 'play', turn: 1 });
  await agent.stopSpeaking();
  const stoppedAt = events.length;
  expect(await story).toMatchObject({ turn: 1, outcome: 'stopped' });
  await until({ name: 'chat_completion', kind: 'cmd_result' });
  void agent.say('Hello');
  await until({ action: 'play', turn: 2 });

  const sounds = events.slice(stoppedAt).filter((event: any) => event.kind === 'audio_frame' && !event.dropped);
  expect(new Set(sounds.map((event: any) => event.property.metadata.turn_id))).toEqual(new Set([2]));
  expect(lines().slice(0, 2)).toEqual(['0 assistant: Hello, I am the sample agent.', '1 user: Tell me a story']);
});

test('audio that a voice sends after its flush is never played', async () => {
  const code = `async onData(env, d) {
    const { request_id, text_input_end } = props(d);
    if (d.getName() === 'tts_flush') {
      env.sendAudioFrame(frame(-999));
      env.sendData(data('tts_flush_end', props(d)));
    } else if (text_input_end) {
      env.sendAudioFrame(frame(request_id.endsWith('0') ? 5 : -999));
      ${start} env.sendAudioFrame(frame(5)); ${end(1)}
    }
  }`;
  const { agent, seen } = await runApp(sampleWith('flite_tts', { is: 'tts', code }), MARKERS);
  await agent.idle();
  expect(await agent.say('Hello')).toMatchObject({ outcome: 'spoken' });
  expect(seen({ action: 'play' }).map(({ audio }) => toMono(audio)[0]! * 32768)).toEqual([5, 5, 5]);
  expect(seen({ kind: 'audio_frame' }).filter(({ dropped }) => dropped?.reason === 'muted')).toHaveLength(2);
});

test('when the voice fails the text still shows, and Retry speaks it without the LLM', async () => {
  const code = `async onData(env, d) {
    const { request_id, text_input_end } = props(d);
    if (!text_input_end) return;
    if (request_id.startsWith('retry')) { ${start} env.sendAudioFrame(frame(5)); ${end(1)} return; }
    env.sendData(data('error', { module: 'tts', code: 1000, message: 'Refused', vendor_info: { message: '401 Unauthorized' } }));
    ${end(3)}
  }`;
  const { agent, seen, lines } = await runApp(sampleWith('flite_tts', { is: 'tts', code }), MARKERS);
  await agent.idle();
  expect(await agent.say('Hello')).toEqual({
    turn: 1,
    outcome: 'audio-unavailable',
    detail: 'Refused: 401 Unauthorized',
  });
  const shown = lines();
  expect(shown.at(-1)).toMatch(/^1 assistant: Hello!/);

  expect(await agent.retrySpeech(1)).toMatchObject({ turn: 1, outcome: 'spoken' });
  expect(seen({ kind: 'cmd', name: 'chat_completion' })).toHaveLength(1);
  expect(lines()).toEqual(shown);
});

test('a turn that hangs ends at the deadline, and its request is aborted', async () => {
  const folder = sampleWith('scripted_llm', { is: 'llm', code: `async onCmd(env, c) { tell(env, c.getName()); }` });
  const { agent, told } = await runApp(folder, { turnDeadlineMs: 3000 });
  await agent.idle();
  expect(await agent.say('Hello')).toMatchObject({
    outcome: 'deadline',
    detail: expect.stringContaining('chat_completion'),
  });
  expect(await told('llm', 2)).toEqual(['chat_completion', 'abort']);
});

test('a typed line is spoken to a realtime model at its own rate, which calls a tool and answers', async () => {
  const model = `loud = 0; quiet = 0;
    onStart(env) { env.sendData(data('mllm_server_session_ready')); return new Promise(() => {}); }
    async onAudioFrame(env, f) {
      if (new Int16Array(f.getBuf().buffer).some((sample) => Math.abs(sample) > 500)) { this.loud++; this.quiet = 0; }
      else if (this.loud > 0 && ++this.quiet === 20) {
        tell(env, [f.getSampleRate(), f.getBuf().byteLength, props(f).stream_id]);
        await env.sendCmd(to('tool', cmd('tool_call', { name: 'weather', arguments: { city: 'Oslo' } })));
        env.sendAudioFrame(speech());
        env.sendData(data('mllm_server_input_transcript', { content: 'Weather?', final: true }));
        env.sendData(data('mllm_server_output_transcript', { content: 'Rain.', final: true }));
      }
    }`;
  const { agent, told, lines, seen } = await runApp(
    writeApp(
      {
        agora_rtc: { addon: 'agora_rtc', property: { app_id: '${env:NOT_SET}', remote_stream_id: 77 } },
        v2v: { is: 'mllm', code: model },
        tool: {
          code: `async onCmd(env, c) { await reply(env, c, { result: { type: 'llmresult', content: 'rain' } }); }`,
        },
      },
      ['agora_rtc audio_frame pcm_frame v2v', 'v2v audio_frame pcm_frame agora_rtc'],
    ),
  );
  expect(seen({ type: 'node', name: 'v2v' }).at(-1).state).toBe('running');
  expect(await agent.say('Weather')).toMatchObject({ turn: 1, outcome: 'spoken' });
  expect(await told('v2v')).toEqual([[24_000, 960, 77]]);
  expect(lines().sort()).toEqual(['1 assistant: Rain.', '1 tool: weather({"city":"Oslo"}) → rain', '1 user: Weather?']);
});

test('stand-ins take the place of nodes that cannot run, and are labelled', async () => {
  const folder = sampleWith('flite_tts', { is: 'tts', defaults: { key: '${env:NOT_SET}' } });
  const { agent, seen } = await runApp(folder, { standIns: ['tts', 'llm'] });
  await agent.idle();
  expect(await agent.say('Hello')).toMatchObject({ outcome: 'spoken' });
  const labels = Object.fromEntries(seen({ type: 'message' }).map(({ from, standIn }) => [from, standIn]));
  expect(labels).toMatchObject({
    agora_rtc: 'transport',
    stt: 'typed-text',
    llm: 'scripted-llm',
    tts: 'voice',
    main_control: undefined,
  });

  const inert = await runApp(writeApp({ native: { addon: 'absent' } }), { standIns: ['native'] });
  await inert.agent.send({ to: 'native', kind: 'cmd', name: 'work', property: {} });
  expect(await inert.until({ kind: 'cmd_result' })).toMatchObject([{ standIn: 'inert', result: { status: 'error' } }]);
});

test('a recogniser that is swapped in must hear the test phrase, and then hears a recording at its own rate', async () => {
  const code = `loud = false;
    async onAudioFrame(env, f) {
      const loud = new Int16Array(f.getBuf().buffer).some(Boolean);
      const result = { id: '', text: f.getSampleRate() + ' Hz', final: true, start_ms: 0, duration_ms: 0, language: 'en' };
      if (this.loud && !loud) env.sendData(data('asr_result', result));
      this.loud = loud;
    }`;
  const ear = addonFiles('ear', { is: 'asr', code, defaults: { params: { sample_rate: 8000 } } });
  const { agent, lines } = await runApp(writeFiles(ear, copySample()));
  const recording = fromMono(new Float32Array(4410).fill(0.5), 44_100);
  await expect(agent.sayAudio(recording)).rejects.toThrow('takes typed text');

  await agent.swap({ node: 'stt', addon: 'ear' });
  expect(await agent.sayAudio(recording)).toMatchObject({ turn: 1, outcome: 'spoken' });
  expect(lines().filter((line) => line.includes('user'))).toEqual(['1 user: 8000 Hz']);
});

test('a voice that keeps reconnecting and complaining does not keep its turn open', async () => {
  const code = `async onData(env) {
    setInterval(() => {
      env.sendData(data('error', { module: 'tts', code: 1000, message: 'Bad key' }));
      env.sendData(data('connection_status_changed'));
    }, 50);
  }`;
  const { until } = await runApp(sampleWith('flite_tts', { is: 'tts', code }));
  expect(await until({ phase: 'end' })).toMatchObject([{ turn: 0, outcome: 'audio-unavailable', detail: 'Bad key' }]);
});

test('a voice that sends nothing but audio can be swapped in, and is heard after a flush', async () => {
  const code = `async onData(env, d) { if (props(d).text_input_end) env.sendAudioFrame(speech()); }`;
  const { agent, seen } = await runApp(writeFiles(addonFiles('bare', { is: 'tts', code }), copySample()), MARKERS);
  await agent.swap({ node: 'tts', addon: 'bare' });
  expect(await agent.say('Hello')).toMatchObject({ outcome: 'spoken' });
  expect(seen({ action: 'play', addon: 'bare' })).toHaveLength(1);
});

test('a Go node is inert unless its role’s stand-in is chosen, and a swap brings back the settings of the file', async () => {
  const folder = writeApp({
    stt: { addon: 'go_asr' },
    tts: { addon: 'go_tts' },
    other: {
      property: { own: 1 },
      code: `async onStart(env) { tell(env, JSON.parse((await env.getPropertyToJson(''))[0])); }`,
    },
  });
  for (const name of ['go_asr', 'go_tts']) {
    const files = { 'manifest.json': { type: 'extension', name, version: '1.0.0' }, 'main.go': 'package main' };
    writeFiles(files, path.join(folder, 'ten_packages/extension', name));
  }
  const { agent, seen, told } = await runApp(folder, { standIns: ['stt', 'other'] });
  expect(seen({ type: 'run' })[0].nodes.map(({ standIn }: any) => standIn)).toEqual(['typed-text', 'inert', 'inert']);
  await agent.swap({ node: 'other', addon: 'other' });
  expect(await told('other')).toEqual([{ own: 1 }]);
});

test('a request that the controller never ends does not block the reply to the next typed line', async () => {
  const code = `async onData(env, d) {
    env.sendData(to('tts', data('tts_text_input', { request_id: props(d).text, text: 'Yes.', text_input_end: props(d).text === 'Two' })));
  }`;
  const nodes = {
    agora_rtc: { addon: 'agora_rtc' },
    stt: { addon: 'typed_text_asr' },
    main: { code },
    tts: { addon: 'flite_tts' },
  };
  const { agent } = await runApp(writeApp(nodes, ['stt data asr_result main', 'tts audio_frame pcm_frame agora_rtc']));
  for (const line of ['One', 'Two']) expect(await agent.say(line)).toMatchObject({ outcome: 'spoken' });
});

test('a reply that is a vendor’s error, played as audio, is diagnosed and not counted as spoken', async () => {
  const code = `async onData(env, d) {
    const { request_id, text_input_end } = props(d);
    if (!text_input_end) return;
    const audio = frame(0, 2);
    const buffer = audio.lockBuf();
    new Uint8Array(buffer).set(Buffer.from('{"error": "The key is not valid"}'.padEnd(64)));
    audio.unlockBuf(buffer);
    ${start} env.sendAudioFrame(audio); ${end(1)}
  }`;
  const { exitCode, stderr } = await patchbay(['run', sampleWith('flite_tts', { is: 'tts', code })]);
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(
      /The greeting was not spoken properly\. A listener would reject the audio from tts: .*The key is not valid/,
    ),
  ]);
});

test('a reply that has far too little speech for its text is spoken only in part', async () => {
  const code = `async onData(env, d) {
    const { request_id, text_input_end } = props(d);
    if (text_input_end) { ${start} env.sendAudioFrame(speech()); ${end(1)} }
  }`;
  const { agent } = await runApp(sampleWith('flite_tts', { is: 'tts', code }));
  await agent.idle();
  expect(await agent.say('Tell me a story')).toMatchObject({ outcome: 'audio-unavailable', partly: true });
});
