import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { RunEventBody } from '../../shared/model/run-events';
import { Conversation } from '../runner/conversation';

const second = { sampleRate: 16_000, channels: 1, bytesPerSample: 2, pcm: new Uint8Array(32_000) };

function listen() {
  const events: RunEventBody[] = [];
  const conversation = new Conversation({
    emit: (event) => events.push(event),
    deadlineMs: 30_000,
    realTime: true,
    fromClient: true,
    judge: () => undefined,
  });
  let id = 0;
  const send = (message: object) =>
    conversation.read({ type: 'message', id: ++id, from: 'socket', to: '(client)', addon: 'voice', ...message } as any);
  const turns = {
    expect: () => conversation.begin({ type: 'line' }),
    stop: () => conversation.read({ type: 'stop' }),
    onAudio(audio: object) {
      const detail = conversation.whyStale('socket');
      send({ kind: 'audio_frame', name: 'pcm_frame', audio, dropped: detail && { reason: 'muted', detail } });
    },
  };
  const hear = (role: 'user' | 'assistant', text: string, is_final = true) =>
    send({ kind: 'data', name: 'text_data', property: { data_type: 'transcribe', role, text, is_final } });
  const outcomes = () =>
    events.flatMap((event) => (event.type === 'turn' && event.phase === 'end' ? `${event.turn} ${event.outcome}` : []));
  const speaker = () => events.flatMap((event) => (event.type === 'speaker' ? event.action : []));
  return { turns, hear, outcomes, speaker };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('a reply lasts until its audio has played', () => {
  const { turns, hear, outcomes } = listen();
  hear('user', 'Hello');
  hear('assistant', 'Hi.');
  for (let count = 0; count < 5; count++) turns.onAudio(second);
  vi.advanceTimersByTime(4000);
  expect(outcomes()).toEqual([]);
  vi.advanceTimersByTime(1100);
  expect(outcomes()).toEqual(['1 spoken']);
});

test('speaking over a reply silences it, and its late audio is not played', () => {
  const { turns, hear, outcomes, speaker } = listen();
  hear('assistant', 'Welcome to', false);
  turns.onAudio(second);
  hear('user', 'Wait', false);
  turns.onAudio(second);
  hear('user', 'Wait a moment');
  hear('assistant', 'Sure.');
  turns.onAudio(second);
  vi.runAllTimers();
  expect(speaker()).toEqual(['play', 'flush', 'play']);
  expect(outcomes()).toEqual(['0 interrupted', '1 spoken']);
});

test('text without audio, no answer and Stop are told apart', () => {
  const { turns, hear, outcomes } = listen();
  hear('user', 'One');
  hear('assistant', 'Mute.');
  vi.runAllTimers();
  void turns.expect();
  vi.runAllTimers();
  void turns.expect();
  turns.stop();
  expect(outcomes()).toEqual(['1 audio-unavailable', '2 deadline', '3 stopped']);
});

test('audio with no text is a reply too', () => {
  const { turns, outcomes } = listen();
  turns.onAudio(second);
  vi.runAllTimers();
  void turns.expect();
  turns.onAudio(second);
  vi.runAllTimers();
  expect(outcomes()).toEqual(['0 spoken', '1 spoken']);
});
