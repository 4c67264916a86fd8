import { afterEach, expect, test, vi } from 'vitest';
import { durationMs, toMono } from '../../../shared/audio/pcm';
import type { RunEvent } from '../../../shared/model/run-events';
import { writeFiles } from '../../../test/files';
import { loadApp } from '../../workspace/load';
import { FRAMES_PER_SENTENCE, simulatedHosts } from '../fixtures/simulated-hosts';
import { addonFiles, writeApp } from '../fixtures/test-agent';
import { startEmbedded } from '../start-embedded';

const SWAPS = 1000;
const VOICES = ['tts', 'voice_b', 'voice_c'];

afterEach(() => void vi.useRealTimers());

function seeded(seed: number) {
  let state = seed;
  return (below: number) => {
    state = (state * 48_271) % 2_147_483_647;
    return Math.floor((state / 2_147_483_647) * below);
  };
}

/** Plays frames back to back as the page does, and gives the runs of one sentence in one voice that were heard. */
function listen(events: RunEvent[]) {
  const heard: { sentence: number; turn: number; addon: string; endsAt: number; take: number }[] = [];
  let endsAt = 0;
  let take = 0;
  for (const event of events) {
    if (event.type !== 'speaker') continue;
    if (event.action === 'play') {
      endsAt = Math.max(endsAt, event.t) + durationMs(event.audio);
      heard.push({ sentence: toMono(event.audio)[0]! * 32768, turn: event.turn, addon: event.addon, endsAt, take });
    } else {
      // The last two milliseconds of a sentence are not missed.
      while ((heard.at(-1)?.endsAt ?? 0) > event.t + 2) heard.pop();
      endsAt = 0;
      take++;
    }
  }
  const runs: ((typeof heard)[0] & { frames: number })[] = [];
  for (const frame of heard) {
    const run = runs.at(-1);
    if (run?.sentence === frame.sentence && run.take === frame.take && run.addon === frame.addon) run.frames++;
    else runs.push({ ...frame, frames: 1 });
  }
  return runs;
}

test(`${SWAPS} swaps at random moments lose no sentence, repeat none, mix no voices and leak no process`, async () => {
  const random = seeded(Number(process.env.PATCHBAY_SEED ?? 20_240_607));
  const folder = writeApp(
    { agora_rtc: { addon: 'agora_rtc' }, stt: { addon: 'typed_text_asr' }, control: {}, tts: { is: 'tts' } },
    [
      'stt data asr_result control',
      'control data tts_text_input tts',
      'control data tts_flush tts',
      'control cmd flush agora_rtc',
      'tts audio_frame pcm_frame agora_rtc',
    ],
  );
  const app = await loadApp(
    writeFiles({ ...addonFiles('voice_b', { is: 'tts' }), ...addonFiles('voice_c', { is: 'tts' }) }, folder),
  );
  vi.useFakeTimers();
  const { startHost, alive, script } = simulatedHosts(random);
  const events: RunEvent[] = [];
  const count = { swaps: 0, failed: 0, crashes: 0 };
  let speaking = 'tts';
  let down = false;
  let talking = false;
  const strangers: RunEvent[] = [];
  const onEvent = (event: RunEvent) => {
    if (event.type === 'speaker' || event.type === 'turn') events.push(event);
    if (event.type === 'turn') talking = event.phase === 'start';
    if (event.type === 'swap' && event.phase === 'done' && event.from !== event.to) count.swaps++;
    if (event.type === 'swap' && event.phase === 'failed') count.failed++;
    if (event.type === 'node' && event.name === 'tts') [speaking, down] = [event.addon, event.state === 'failed'];
    if (event.type === 'speaker' && event.action === 'play' && event.addon !== speaking) strangers.push(event);
  };
  const starting = startEmbedded(
    { app, graph: 'main', target: 'embedded', variables: {}, realTime: true, onEvent, judge: () => undefined },
    startHost,
  );
  await vi.advanceTimersByTimeAsync(5000);
  const agent = await starting;

  while (count.swaps < SWAPS) {
    const dice = random(20);
    if (down) void agent.restartNode('tts').catch(() => undefined);
    else if (!talking || dice === 0) void agent.say('Go on');
    else if (dice === 1) {
      const voices = [...alive].filter(({ addon }) => VOICES.includes(addon));
      voices[random(voices.length)]?.crash();
      count.crashes++;
    } else if (dice < 5) void agent.swapBack('tts').catch(() => undefined);
    else if (dice < 12)
      void agent
        .swap({ node: 'tts', addon: VOICES[random(3)]!, when: random(2) ? 'now' : 'next-reply' })
        .catch(() => undefined);
    await vi.advanceTimersByTimeAsync(10 + random(600));
    // Some turns are left alone to the end, so that no later swap can mend what an earlier one broke.
    if (random(8) === 0) while (talking && !down) await vi.advanceTimersByTimeAsync(500);
  }
  const stopping = agent.stop();
  await vi.advanceTimersByTimeAsync(10_000);
  await stopping;

  const runs = listen(events);
  const outcomes: Record<string, number> = {};
  for (const event of events) {
    if (event.type !== 'turn' || event.phase !== 'end') continue;
    outcomes[event.outcome] = (outcomes[event.outcome] ?? 0) + 1;
    const planned = script.get(event.turn) ?? [];
    const whole = runs.filter(({ sentence, frames }) => planned.includes(sentence) && frames >= FRAMES_PER_SENTENCE);
    const cutShort = event.outcome === 'interrupted' || event.outcome === 'stopped';
    expect(
      whole.map(({ sentence }) => sentence),
      `turn ${event.turn}, ${event.outcome}`,
    ).toEqual(cutShort ? planned.slice(0, whole.length) : planned);
  }
  expect(runs.filter(({ sentence, frames }) => sentence < 0 || frames > FRAMES_PER_SENTENCE)).toEqual([]);
  expect(runs.filter(({ sentence, turn }) => !script.get(turn)?.includes(sentence))).toEqual([]);
  expect(strangers).toEqual([]);
  expect(alive.size).toBe(0);
  expect(vi.getTimerCount()).toBe(0);
  for (const often of [outcomes.spoken, outcomes.interrupted, count.failed, count.crashes])
    expect(often).toBeGreaterThan(50);
});
