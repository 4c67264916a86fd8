import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROLES } from '../model/app';
import { scriptedCall, type Variation } from './fixtures/scripted-call';

type Call = ReturnType<typeof scriptedCall>;

const ends = (call: Call) => call.read().filter((event) => event.type === 'turn' && event.phase === 'end');
const played = (call: Call) =>
  call.read().flatMap((event) => (event.type === 'speaker' && event.action === 'play' ? event.turn : []));
const hear = (call: Call, text: string, final = true) => call.send('stt data asr_result main', { text, final });
const give = (call: Call, request_id: string, text: string, text_input_end = true) =>
  call.send('main data tts_text_input tts', { request_id, text, text_input_end });
const finish = (call: Call, request_id: string, reason = 1) =>
  call.send('tts data tts_audio_end main', { request_id, reason });

/** The things that happen in a call. Any order of them is a call, if not a sensible one. */
function steps(call: Call): Record<string, () => unknown> {
  let request = 0;
  const asked: Record<string, number | undefined> = {};
  const answer = (to: string, name: string, status: 'ok' | 'error') => () =>
    asked[name] && call.answer(`${to} cmd_result ${name} main`, asked[name], { detail: 'Sunny' }, status);
  const ask = (to: string, name: string) => () => {
    asked[name] = call.send(`main cmd ${name} ${to}`, { name: 'look', request_id: 'r' })[to];
  };
  return {
    typed: () => call.add({ type: 'line', text: 'Typed' }),
    partial: () => hear(call, 'Wha', false),
    final: () => hear(call, 'What?'),
    flushVoice: () => call.send('main data tts_flush tts', { flush_id: `${request++}` }),
    flushSpeaker: ask('rtc', 'flush'),
    flushed: answer('rtc', 'flush', 'ok'),
    ask: ask('llm', 'chat_completion'),
    answered: answer('llm', 'chat_completion', 'ok'),
    refused: answer('llm', 'chat_completion', 'error'),
    callTool: ask('weather', 'tool_call'),
    toolAnswered: answer('weather', 'tool_call', 'ok'),
    sentence: () => give(call, `r${request}`, 'One. ', false),
    lastSentence: () => give(call, `r${request}`, 'Two.'),
    start: () => call.send('tts data tts_audio_start main', { request_id: `r${request}` }),
    sound: () => call.sound(),
    moreSound: () => call.sound(),
    end: () => finish(call, `r${request++}`),
    voiceError: () => call.send('tts data error main', { code: 1000, message: 'Busy' }),
    caption: () =>
      call.send('main data message rtc', { data_type: 'transcribe', role: 'assistant', text: 'One.', is_final: true }),
    stop: () => call.add({ type: 'stop' }),
  };
}

/** What a node may do that has nothing to do with the conversation, whatever its role. */
const ASIDES: ((call: Call) => unknown)[] = [
  (call) => call.send('extra data metrics main'),
  (call) => call.send('extra data error main', { code: -1000, message: 'Down' }),
  (call) => call.send('extra data asr_result logger', { text: 'Overheard', final: true }),
  (call) => call.send('extra data text_data logger', { text: 'Noted', is_final: true }),
  (call) => call.send('extra cmd chat_completion summariser'),
  (call) => call.send('extra data tts_audio_end main', { request_id: 'r0', reason: 3 }),
  (call) => call.sound('extra', 'logger'),
  (call) => call.add({ type: 'node', name: 'logger', addon: 'logger', role: 'other', state: 'failed' }),
];

const script = fc.array(
  fc.record({
    step: fc.constantFrom(...Object.keys(steps(scriptedCall()))),
    afterMs: fc.constantFrom(0, 0, 10, 100, 700, 3000, 25_000),
    aside: fc.nat(ASIDES.length - 1),
  }),
  { minLength: 10, maxLength: 60 },
);

function turnsOf(
  planned: { step: string; afterMs: number; aside: number }[],
  variation?: Variation,
  withAsides = false,
) {
  const call = scriptedCall(variation);
  const actions = steps(call);
  for (const { step, afterMs, aside } of planned) {
    call.wait(afterMs / 2);
    if (withAsides) ASIDES[aside]!(call);
    call.wait(afterMs / 2);
    actions[step]!();
  }
  return call.read();
}

const SEEDED = { seed: 20_261_224, numRuns: 300 };

test('adding a receiver never changes the turns', () => {
  const role = fc.constantFrom('other', 'tool', 'asr', 'tts', 'transport' as const);
  fc.assert(
    fc.property(script, role, fc.boolean(), (planned, extra, first) => {
      const receivers = (to: string, route: string) => {
        // A second node of the very role that a command is for may rightly be waited for.
        const rival = route.includes(' cmd ') && extra !== 'other';
        return rival || (extra === 'transport' && !route.startsWith('tts audio'))
          ? [to]
          : first
            ? ['extra', to]
            : [to, 'extra'];
      };
      expect(turnsOf(planned, { nodes: { extra }, receivers })).toEqual(turnsOf(planned));
    }),
    SEEDED,
  );
});

test('adding an unrelated node never changes the turns', () => {
  const role = fc.constantFrom(...ROLES.filter((each) => each !== 'control' && each !== 'transport'));
  fc.assert(
    fc.property(script, role, (planned, extra) => {
      const nodes = { extra, logger: 'other', summariser: 'llm' } as const;
      expect(turnsOf(planned, { nodes }, true)).toEqual(turnsOf(planned));
    }),
    SEEDED,
  );
});

test('those calls have turns of every outcome', () => {
  const outcomes = fc.sample(script, SEEDED).flatMap((planned) => turnsOf(planned).map((event: any) => event.outcome));
  expect(new Set(outcomes.filter(Boolean))).toEqual(
    new Set(['spoken', 'silent', 'audio-unavailable', 'interrupted', 'stopped', 'deadline']),
  );
});

test('a transcript with two receivers is one turn and one line', () => {
  const call = scriptedCall({ nodes: { logger: 'other' }, receivers: (to) => [to, 'logger'] });
  hear(call, 'Hello');
  give(call, 'a', 'Hi.');
  call.sound();
  finish(call, 'a');
  expect(call.read().map((event: any) => event.phase ?? event.action ?? event.text)).toEqual([
    'start',
    'Hello',
    'Hi.',
    'play',
    'Hi.',
    'end',
  ]);
  expect(ends(call)).toMatchObject([{ turn: 1, outcome: 'spoken', t: 150 }]);
});

test('the tail of the last reply is not heard as the next, even where nothing flushes it', () => {
  const call = scriptedCall();
  give(call, 'a', 'Welcome.', false);
  call.sound();
  call.wait(5000);
  hear(call, 'Hello');
  call.send('main cmd chat_completion llm');
  call.sound();
  expect(played(call)).toEqual([0]);
  expect(ends(call)).toMatchObject([{ outcome: 'spoken' }, { outcome: 'deadline' }]);
});

test.each([
  ['before the rest', ['error', 'sound'], true],
  ['after the rest', ['sound', 'error'], true],
  ['that the subtitles show to have been made up for', ['error', 'sound', 'subtitle'], undefined],
])('an error of the voice %s', (_, order, partly) => {
  const call = scriptedCall();
  give(call, 'a', 'One. Two.');
  for (const step of order) {
    if (step === 'sound') call.sound();
    if (step === 'error') call.send('tts data error main', { code: 1000, message: 'Busy' });
    if (step === 'subtitle')
      call.send('tts data tts_text_result main', { request_id: 'a', text: 'One. Two.', start_ms: 0, duration_ms: 100 });
  }
  finish(call, 'a');
  const [end] = ends(call) as any[];
  expect([end.outcome, end.partly]).toEqual([partly ? 'audio-unavailable' : 'spoken', partly]);
});

test('a reply whose LLM fails half way is spoken only in part', () => {
  const call = scriptedCall();
  const { llm } = call.send('main cmd chat_completion llm');
  give(call, 'a', 'One.', false);
  call.sound();
  call.answer('llm cmd_result chat_completion main', llm!, { detail: 'Cut off' }, 'error');
  expect(ends(call)).toMatchObject([{ outcome: 'spoken', partly: true, detail: 'Cut off' }]);
});

test("a greeting's last caption stays with the greeting when it comes after the line typed to a realtime model", () => {
  const call = scriptedCall();
  const nodes = Object.entries({ rtc: 'transport', main: 'control', model: 'realtime' });
  call.add({
    type: 'graph',
    nodes: nodes.map(([name, role]) => ({ name, role, addon: name })),
    edges: [{ from: 'model', kind: 'audio_frame', name: 'pcm_frame', to: 'rtc' }],
  });
  const caption = (text: string, is_final: boolean) =>
    call.send('main data message rtc', { data_type: 'transcribe', role: 'assistant', text, is_final });
  call.sound('model');
  caption('Welcome.', false);
  call.wait(5000);
  call.add({ type: 'line', text: 'Hello' });
  caption('Welcome. How can I help?', true);
  const lines = call.read().flatMap((line) => (line.type === 'transcript' && line.role === 'assistant' ? line : []));
  expect(lines.at(-1)).toMatchObject({ turn: 0, text: 'Welcome. How can I help?' });
});
