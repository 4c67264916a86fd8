import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { pythonAddonFiles, writePythonApp } from '../../../test/python';
import { runAgent } from '../designer';
import { compared, type Row, within } from '../figure';
import { inTurns, median, percentileOrThrow } from '../samples';

const RUNS = 3;
const FRAMES = 500;
/** The first second is left out on both sides. */
const WARM_UP = 50;
const PYTHON = process.env.PATCHBAY_PYTHON || (process.platform === 'win32' ? 'python' : 'python3');

// Each frame is 20 ms at 16 kHz, and begins with the time at which the sender set out to make it.
const HEAD = `import asyncio, json, os, struct, sys, time
COUNT = ${WARM_UP + FRAMES}
delays = []
def stamped(): return struct.pack("d", time.perf_counter()) + bytes(632)
def arrived(pcm): delays.append(1000 * (time.perf_counter() - struct.unpack_from("d", pcm)[0]))`;

const SENDER = `
    async def on_cmd(self, ten_env, cmd):
        for _ in range(COUNT):
            await asyncio.sleep(0.02)
            pcm = stamped()
            frame = AudioFrame.create("pcm_frame")
            frame.set_sample_rate(16000)
            frame.set_number_of_channels(1)
            frame.set_bytes_per_sample(2)
            frame.set_samples_per_channel(320)
            frame.alloc_buf(len(pcm))
            buf = frame.lock_buf()
            buf[:] = pcm
            frame.unlock_buf(buf)
            await ten_env.send_audio_frame(frame)`;

const RECEIVER = `
    async def on_audio_frame(self, ten_env, frame):
        arrived(frame.get_buf())
        if len(delays) == COUNT:
            with open("delays.part", "w") as file: json.dump(delays, file)
            os.rename("delays.part", "delays.json")`;

const BARE_SENDER = `${HEAD}
for _ in range(COUNT):
    time.sleep(0.02)
    os.write(1, stamped())`;

const BARE_RECEIVER = `${HEAD}
for _ in range(COUNT): arrived(sys.stdin.buffer.read(640))
print(json.dumps(delays))`;

async function throughPatchbay(): Promise<number[]> {
  const nodes = ['sender', 'receiver'].map((name) => ({ type: 'extension', name, addon: name }));
  const connections = [
    { extension: 'sender', audio_frame: [{ name: 'pcm_frame', dest: [{ extension: 'receiver' }] }] },
  ];
  const app = writePythonApp({
    ...pythonAddonFiles('sender', { head: HEAD, body: SENDER }),
    ...pythonAddonFiles('receiver', { head: HEAD, body: RECEIVER }),
    'property.json': { ten: { predefined_graphs: [{ name: 'main', graph: { nodes, connections } }] } },
  });
  const designer = await runAgent(app, 'main');
  await designer.call('run.send', { to: 'sender', kind: 'cmd', name: 'go', property: {} });
  const result = path.join(app, 'delays.json');
  for (let seconds = 0; seconds < 60 && !existsSync(result); seconds++) await sleep(1000);
  const traced = (await designer.call('trace.current'))?.edges ?? [];
  if (!traced.some(([, { count }]) => count === WARM_UP + FRAMES)) throw new Error('Not every frame was traced.');
  await designer.end();
  return JSON.parse(readFileSync(result, 'utf8'));
}

/** Python writes to a pipe, Node copies that to another pipe, and Python reads it. */
async function throughRelay(): Promise<number[]> {
  const receiver = spawn(PYTHON, ['-c', BARE_RECEIVER]);
  spawn(PYTHON, ['-c', BARE_SENDER]).stdout.pipe(receiver.stdin);
  return JSON.parse(await text(receiver.stdout));
}

export async function frame(): Promise<Row[]> {
  const { ours, bare } = await inTurns(RUNS, { ours: throughPatchbay, bare: throughRelay });
  const at = (percent: number, runs: number[][]): number =>
    median(runs.map((delays) => percentileOrThrow(delays.slice(WARM_UP), percent)));
  return [
    within(3, 'Python to Python, traced, against a two-pipe relay', at(50, ours), at(50, bare)),
    { ...compared('  99th percentile', at(99, ours), at(99, bare)), target: '< 2 ms', met: at(99, ours) < 2 },
  ];
}
