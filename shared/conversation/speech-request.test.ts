import { expect, test } from 'vitest';
import { fromMono } from '../audio/pcm';
import { SpeechRequest } from './speech-request';

function request(text: string) {
  const made = new SpeechRequest('id', undefined, 60);
  made.addText({ text });
  return made;
}

test('subtitles tell exactly which sentences were heard', () => {
  const speech = request('It is 3.5 now. Good!');
  speech.addSubtitle({ text: 'It is 3.5 now.', start_ms: 5000, duration_ms: 900 });
  expect(speech.after(880)).toEqual(['It is 3.5 now.', ' Good!']);
  expect(speech.after(900)).toEqual([' Good!']);
});

test.each([
  ['numbers', 'Call 555 0199. Thank you.', 2600],
  ['short sentences', 'No. Yes. Thank you.', 650],
  ['Chinese', '今天天气很好。谢谢。', 1700],
])('without subtitles, %s are not taken for heard too soon', (_what, text, firstEndsAtMs) => {
  const speech = request(text);
  expect(speech.after(firstEndsAtMs)).toEqual(speech.sentences);
  expect(speech.after(firstEndsAtMs * 3).length).toBeLessThan(speech.sentences.length);
});

test('subtitles that differ from the text are not trusted', () => {
  const speech = request('Take 2. Go.');
  speech.addSubtitle({ text: 'Take two', start_ms: 0, duration_ms: 300 });
  expect(speech.after(300)).toEqual(['Take 2.', ' Go.']);
});

test('without subtitles, a sentence is heard once the pause after it begins, but not at a comma before', () => {
  const speech = request('Well, this is the first. And this is the second one.');
  const add = (level: number, ms: number) => speech.addAudio(fromMono(new Float32Array(ms * 8).fill(level), 8000));
  for (const ms of [400, 950, 1500]) {
    add(0.5, ms);
    add(0, 200);
  }
  expect(speech.after(1500)).toEqual(speech.sentences);
  expect(speech.after(1600)).toEqual([' And this is the second one.']);
});
