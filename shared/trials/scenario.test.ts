import { expect, test } from 'vitest';
import type { TurnOutcome } from '../model/run-events';
import type { ConversationEvent } from '../model/run-status';
import { labelCandidates } from './labels';
import { percentile } from './measure';
import { recordScenario } from './record';
import { parseScenario } from './scenario';

const withSteps = (...steps: unknown[]) => JSON.stringify({ version: 1, name: 'x', steps }, null, 2);

test.for([
  ['', 'a.json:1:1:'],
  ['[]', 'a.json:1:1: Invalid input'],
  ['{ "version": 3, "future": true }', 'a.json:1:14: version: This Patchbay reads scenarios up to version 2'],
  [withSteps({ sya: 'Hi' }), 'a.json:5:5: steps[0]: A step is one of'],
  [withSteps({ expect: { txt: 'Hi' } }), 'steps[0].expect: Unrecognized key: "txt"'],
  [withSteps({ expect: {} }), 'Expect text, heard, audio'],
  [withSteps({ say: 'Hi', expect: { audio: true } }), 'Unrecognized key: "expect"'],
  [withSteps({ expect: { audio: true } }, { interrupt: 'Stop' }), 'steps[1]: The reply is over by now'],
])('a faulty scenario is refused with its place: %#', ([text, message]) => {
  expect(() => parseScenario('a.json', text!)).toThrow(message);
});

function turn(turn: number, user: string, reply: string, outcome: TurnOutcome): ConversationEvent[] {
  return [
    { type: 'turn', turn, phase: 'start' },
    { type: 'transcript', id: `u${turn}`, turn, role: 'user', text: user, final: true },
    { type: 'transcript', id: `a${turn}`, turn, role: 'assistant', text: reply, final: true },
    { type: 'turn', turn, phase: 'end', outcome },
  ];
}

test('a recording keeps what was said, spoken over and swapped, and can be read back', () => {
  const nodes: any = {
    rtc: { name: 'rtc', standIn: 'transport' },
    stt: { name: 'stt', standIn: 'typed-text' },
    tts: { name: 'tts' },
  };
  const recorded = recordScenario('Call', { graph: 'main', nodes }, [
    ...turn(0, '', 'Welcome.', 'spoken'),
    ...turn(1, 'A story', 'Once upon', 'interrupted'),
    ...turn(2, 'Stop', 'All right.', 'spoken'),
    { type: 'swap', node: 'tts', from: 'a', to: 'b', phase: 'failed' },
    { type: 'swap', node: 'tts', from: 'a', to: 'c', phase: 'done' },
    ...turn(3, 'Bye', 'See you', 'stopped'),
  ]);
  expect(recorded.standIns).toEqual(['stt']);
  expect(recorded.steps).toEqual([
    { expect: { text: 'Welcome.', audio: true } },
    { say: 'A story' },
    { interrupt: 'Stop' },
    { expect: { text: 'All right.', audio: true } },
    { swap: { node: 'tts', addon: 'c' } },
    { say: 'Bye' },
    { expect: { text: 'See you' } },
  ]);
  expect(parseScenario('a.json', JSON.stringify(recorded))).toEqual(recorded);
});

test('one addon tried twice is labelled by what differs, never by a key', () => {
  const voice = (addon: string, params: Record<string, string>) => ({ addon, property: { params } });
  expect(
    labelCandidates([
      voice('a', { voice: 'x', key: 'k1' }),
      voice('a', { voice: 'y', key: 'k2' }),
      voice('b', {}),
      voice('b', {}),
    ]),
  ).toEqual(['a (voice: x)', 'a (voice: y)', 'b', 'b #2']);
});

test('percentiles interpolate', () => {
  expect([50, 95].map((percent) => percentile([40, 10, 30, 20], percent))).toEqual([25, expect.closeTo(38.5)]);
  expect(percentile([], 50)).toBeUndefined();
});
