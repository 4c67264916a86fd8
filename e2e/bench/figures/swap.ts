import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Designer } from '../designer';
import { compared, type Row } from '../figure';
import { runSample, VOICES } from '../sample-agent';
import { medianOf, repeat } from '../samples';

const RUNS = 11;
const MOST_ADDED_MS = 50;
const SENTENCE = 'A lighthouse keeper lived alone on a rock.';

async function timeToAudio(designer: Designer, voice: string, cause: () => Promise<unknown>): Promise<number> {
  const heard = designer.next('run.speaker', (event) => event.action === 'play' && event.addon === voice);
  const began = performance.now();
  const [ms] = await Promise.all([heard.then(() => performance.now() - began), cause()]);
  // The swap falls inside the sentence, which takes over two seconds to say.
  await sleep(400);
  return ms;
}

export async function swap(): Promise<Row[]> {
  const designer = await runSample();
  const [flite, espeak] = VOICES;
  const tell = (name: string, property: Record<string, string | boolean>): Promise<void> =>
    designer.call('run.send', { to: 'tts', kind: 'data', name, property });
  const speak = (): Promise<void> =>
    tell('tts_text_input', { request_id: randomUUID(), text: SENTENCE, text_input_end: true });
  const swapBack = (): Promise<void> => designer.call('run.swapBack', { node: 'tts' });
  await designer.call('run.swap', { node: 'tts', addon: espeak, when: 'now' });

  // The voice that takes over says the interrupted sentence again, so both times are for the same words.
  const samples = await repeat(RUNS, async () => {
    const espeakOwn = await timeToAudio(designer, espeak, speak);
    const toFlite = await timeToAudio(designer, flite, swapBack);
    await tell('tts_flush', { flush_id: randomUUID() });
    const fliteOwn = await timeToAudio(designer, flite, speak);
    const toEspeak = await timeToAudio(designer, espeak, swapBack);
    await tell('tts_flush', { flush_id: randomUUID() });
    return { espeakOwn, toFlite, fliteOwn, toEspeak };
  });
  const row = (voice: string, ours: number, own: number): Row => ({
    ...compared(`Swap to warm ${voice}, against its own first audio`, ours, own),
    ratio: `${ours < own ? '' : '+'}${(ours - own).toFixed(1)} ms`,
    target: `≤ +${MOST_ADDED_MS} ms`,
    met: ours - own <= MOST_ADDED_MS,
  });
  return [
    row(flite, medianOf(samples, 'toFlite'), medianOf(samples, 'fliteOwn')),
    row(espeak, medianOf(samples, 'toEspeak'), medianOf(samples, 'espeakOwn')),
  ];
}
