import { durationMs } from '../../../shared/audio/pcm';
import { asObject, itemsOf, type Json } from '../../../shared/model/json';
import { MESSAGE } from '../../../shared/model/message-names';
import type { Exchange, VoiceTester } from '../voice-tester';
import { type Check, Skip } from './bench';
import { SENTENCE, SHORT } from './texts';
import { speak } from './verify';

const FRAME_GAP_MS = 10;
const TOTALS_TOLERANCE_MS = 1000;

export const connectionStatus: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('basic_audio_setting1');
  await speak(tester, SHORT);
  const changes = tester.received().filter(({ name }) => name === 'connection_status_changed');
  if (changes.length === 0) throw new Skip('It sends no connection_status_changed, which is optional.');
  for (const change of changes) {
    const missing = ['id', 'vendor', 'current', 'last'].find((key) => change.property[key] === undefined);
    if (missing || change.property.module !== 'tts')
      tester.fail(`connection_status_changed lacks ${missing ?? 'module "tts"'}.`, change);
  }
  const states = changes.map(({ property }) => property.current);
  const connected = states.indexOf('connected');
  if (connected < 0) tester.fail('It spoke, but never reported "connected".', changes.at(-1));
  if (!states.slice(0, connected).includes('connecting'))
    tester.fail('"connected" came without "connecting" before it.', changes[connected]);
  return `It went through ${states.join(', ')}.`;
};

function endOf(span: Json | undefined): number {
  return Number(asObject(span)?.start_ms) + Number(asObject(span)?.duration_ms);
}

function frameEnd({ timestamp = 0, audio }: Exchange): number {
  return timestamp + (audio ? durationMs(audio) : 0);
}

export const subtitleAlignment: Check = async (bench) => {
  const tester: VoiceTester = await bench.start('subtitle_alignment');
  const [spoken] = await speak(tester, `${SENTENCE} ${SHORT}`);
  await tester.stop();
  const frames = tester.received().filter(({ audio }) => audio);
  const texts = tester.received().filter(({ name }) => name === MESSAGE.ttsTextResult);
  const [first, last, audioStart] = [texts[0], texts.at(-1), frames[0]?.timestamp ?? 0];
  if (!first || !last) tester.fail('No tts_text_result came.');
  const meta = (entry: Exchange | undefined, key: string): number => Number(asObject(entry?.property.metadata)?.[key]);

  if (!(Number(first.property.start_ms) >= audioStart)) tester.fail('The text starts before the audio.', first);
  for (const [index, text] of texts.entries()) {
    const before = texts[index - 1];
    if (text.property.request_id !== spoken?.request.id) tester.fail('tts_text_result has the wrong request_id.', text);
    if (Number(text.property.start_ms) <= Number(before?.property.start_ms))
      tester.fail('start_ms does not ascend.', text);
    if (meta(text, 'turn_seq_id') < meta(before, 'turn_seq_id')) tester.fail('turn_seq_id fell.', text);
  }
  let audioEnd = audioStart;
  for (const frame of frames) {
    const gap = Math.round((frame.timestamp ?? 0) - audioEnd);
    if (Math.abs(gap) > FRAME_GAP_MS)
      tester.fail(`A frame's timestamp is ${gap} ms from the end of the frame before.`, frame);
    audioEnd = frameEnd(frame);
  }
  const lastWord = texts.flatMap(({ property }) => itemsOf(property.words)).at(-1);
  const textMs = Math.round(endOf(lastWord ?? last.property) - Number(first.property.start_ms));
  const audioMs = Math.round(audioEnd - audioStart);
  if (!(Math.abs(textMs - audioMs) <= TOTALS_TOLERANCE_MS))
    tester.fail(`The text spans ${textMs} ms and the audio ${audioMs} ms.`, last);
  if (![1, 2].includes(meta(last, 'turn_status'))) tester.fail('The last turn_status is neither 1 nor 2.', last);
  return `${texts.length} text results span ${textMs} ms of ${audioMs} ms of audio.`;
};
