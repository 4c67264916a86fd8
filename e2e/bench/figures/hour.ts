import { setTimeout as sleep } from 'node:timers/promises';
import { durationMs } from '../../../shared/audio/pcm';
import type { Designer } from '../designer';
import { compared, none, type Row, within } from '../figure';
import { listProcesses, processTree } from '../processes';
import { runSample, VOICES } from '../sample-agent';
import { medianOf } from '../samples';

const HOUR_MS = 3_600_000;
const SWAPS = 100;
/** Every tenth swap has new settings, and so starts one process and ends another. */
const COLD_EVERY = 10;
const USER_MS = 4000;
const MICROPHONE_FRAME = { sampleRate: 16_000, pcm: new Uint8Array(640).fill(1) };
const LINES = ['Hello', 'What did I say?', 'Who are you?', 'It may rain today', 'Tell me a story'];

/** Plays one turn without its pauses: the user's audio, the line, and all of the reply's audio. */
async function talk(designer: Designer, text: string, lastPlayed: () => number): Promise<void> {
  const frames = Array.from({ length: USER_MS / 20 }, () => designer.call('run.microphone', MICROPHONE_FRAME));
  await Promise.all(frames);
  const written = designer.next(
    'run.conversation',
    (event) => event.type === 'transcript' && event.role === 'assistant' && event.final,
  );
  const heard = designer.next('run.speaker', ({ action }) => action === 'play');
  await Promise.all([designer.call('run.say', { text }), written, heard]);
  do await sleep(50);
  while (performance.now() - lastPlayed() < 100);
}

export async function hour(): Promise<Row[]> {
  const designer = await runSample();
  let [elapsed, lastPlayed, turns] = [0, 0, 0];
  designer.on('run.speaker', (event) => {
    if (event.action !== 'play') return;
    elapsed += durationMs(event.audio);
    lastPlayed = performance.now();
  });

  const started = new Set<number>();
  const levels: Record<'all' | 'backend' | 'processes', number>[] = [];
  for (let swap = 0; swap < SWAPS; swap++) {
    const speed = 1 + (Math.floor(swap / COLD_EVERY) % 2) / 100;
    const addon = VOICES[(swap + 1) % 2] as string;
    const property = addon === 'espeak_tts' ? { params: { speed } } : undefined;
    await designer.call('run.swap', { node: 'tts', addon, property, when: 'now' });
    while (elapsed < ((swap + 1) * HOUR_MS) / SWAPS) {
      await talk(designer, LINES[turns++ % LINES.length] as string, () => lastPlayed);
      elapsed += USER_MS;
    }
    const tree = await processTree(designer.pid);
    for (const { pid } of tree.slice(1)) started.add(pid);
    const all = tree.reduce((sum, { MB }) => sum + MB, 0);
    levels.push({ all, backend: tree[0]?.MB ?? 0, processes: tree.length });
  }
  await designer.call('run.stop');
  const strays = (await listProcesses()).filter(({ pid }) => started.has(pid)).map(({ pid }) => String(pid));

  // Garbage collection makes any one reading jump, so a level is the median of five.
  const [early, late] = [levels.slice(0, SWAPS / 10).slice(-5), levels.slice(-5)];
  const [before, after] = [medianOf(early, 'processes'), medianOf(late, 'processes')];
  return [
    within(
      1.1,
      `Memory after ${turns} turns, against the first tenth`,
      medianOf(late, 'all'),
      medianOf(early, 'all'),
      'MB',
    ),
    compared('  the backend alone', medianOf(late, 'backend'), medianOf(early, 'backend'), 'MB'),
    { what: 'Processes', ours: String(after), baseline: String(before), target: 'no more', met: after <= before },
    none('Processes left after Stop', strays),
  ];
}
