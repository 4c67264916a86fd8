import { expect, test } from 'vitest';
import { judgeReply } from './judge-reply';
import { Turn } from './turn';

test('silence is a fault only where the reply has something to say', () => {
  const turn = new Turn(1, 0);
  turn.hear({ pcm: new Uint8Array(16_000), sampleRate: 16_000, channels: 1, bytesPerSample: 2 });
  expect(judgeReply(turn, 'Good morning.')?.outcome).toBe('audio-unavailable');
  expect(judgeReply(turn, '...')).toBeUndefined();
});
