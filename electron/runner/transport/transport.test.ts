import { afterEach, expect, test, vi } from 'vitest';
import { fromMono } from '../../../shared/audio/pcm';
import { readCaption } from '../../../shared/conversation/captions';
import type { Audio } from '../../../shared/model/run-events';
import { Microphone } from './microphone';
import { createPartJoiner } from './part-joiner';

afterEach(() => void vi.useRealTimers());

test('a caption is read from parts that come in any order', () => {
  const encoded = Buffer.from(
    JSON.stringify({ data_type: 'transcribe', role: 'assistant', text: '你好', is_final: true }),
  ).toString('base64');
  const join = createPartJoiner();
  expect(join(Buffer.from(`a|2|2|${encoded.slice(7)}`))).toBeUndefined();
  expect(join(Buffer.from('b|1|1|not base64'))).toBeUndefined();
  expect(readCaption(join(Buffer.from(`a|1|2|${encoded.slice(0, 7)}`)))).toEqual({
    role: 'assistant',
    text: '你好',
    final: true,
  });
  expect(readCaption({ data_type: 'raw', text: '{"type":"reasoning","data":{"text":"Hm"}}' })).toEqual({
    role: 'reasoning',
    text: 'Hm',
    final: false,
  });
});

test('the microphone gives one steady stream at the rate of the listener, with silence in the gaps', () => {
  vi.useFakeTimers();
  const frames: Audio[] = [];
  const microphone = new Microphone({ sampleRate: 16_000, needsSilence: true }, (frame) => frames.push(frame));
  const loudness = () =>
    frames
      .splice(0)
      .map(({ pcm }) => Number(pcm.some(Boolean)))
      .join('');
  microphone.listen();
  vi.advanceTimersByTime(100);
  expect(frames[0]).toMatchObject({ sampleRate: 16_000, pcm: { length: 640 } });
  expect(loudness()).toBe('00000');

  microphone.push(fromMono(new Float32Array(4900).fill(0.5), 48_000));
  vi.advanceTimersByTime(100);
  expect(loudness()).toBe('11111');

  vi.advanceTimersByTime(1000);
  loudness();
  void microphone.speak(fromMono(new Float32Array(1200).fill(0.5), 24_000));
  vi.advanceTimersByTime(100);
  expect(loudness()).toBe('11100');
  microphone.close();
});
