import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pythonAddonFiles, writePythonApp } from '../../../test/python';
import { SPEECH_FILE } from '../../../test/speech';
import { installRuntime, runtime, runtimeVariables } from '../../../test/ten/runtime';
import { type Designer, openApp } from '../designer';
import { compared, type Row } from '../figure';
import { median } from '../samples';

const SENTENCES = 100;
const MOST_ADDED_MS = 10;

const HEAD = `import asyncio, json, os, time
def data(name, **fields):
    message = Data.create(name)
    message.set_property_from_json("", json.dumps(fields))
    return message`;

// The file "go" starts a round. Each sentence carries the time at which it was sent, and its audio carries that on.
const CONTROL = `
    async def on_start(self, ten_env):
        self.task = asyncio.create_task(self.work(ten_env))
    async def work(self, ten_env):
        while True:
            await asyncio.sleep(0.1)
            if not os.path.exists("go"): continue
            os.remove("go")
            for _ in range(${SENTENCES}):
                await asyncio.sleep(0.05)
                now = time.perf_counter()
                await ten_env.send_data(data("tts_text_input", request_id=str(now), text="Yes.", text_input_end=True, at=now))`;

const VOICE = `
    async def on_data(self, ten_env, message):
        if message.get_name() != "tts_text_input": return
        request = json.loads(message.get_property_to_json("")[0])
        speech = open(${JSON.stringify(SPEECH_FILE)}, "rb").read()
        pcm = speech[8000:8640] if "at" in request else speech
        frame = AudioFrame.create("pcm_frame")
        frame.set_sample_rate(16000)
        frame.set_number_of_channels(1)
        frame.set_bytes_per_sample(2)
        frame.set_property_float("at", request.get("at", 0.0))
        frame.alloc_buf(len(pcm))
        buf = frame.lock_buf()
        buf[:] = pcm
        frame.unlock_buf(buf)
        await ten_env.send_audio_frame(frame)
        await ten_env.send_data(data("tts_audio_end", request_id=request["request_id"], reason=1))`;

const TRANSPORT = `
    delays = []
    async def on_audio_frame(self, ten_env, frame):
        self.delays.append(1000 * (time.perf_counter() - frame.get_property_float("at")[0]))
        if len(self.delays) == ${SENTENCES}:
            with open("delays.part", "w") as file: json.dump(self.delays, file)
            os.rename("delays.part", "delays.json")
            self.delays.clear()`;

function writeApp(): string {
  const nodes = Object.entries({ main_control: 'main_control', tts: 'own_tts', transport: 'transport' });
  const graph = {
    nodes: nodes.map(([name, addon]) => ({ type: 'extension', name, addon, extension_group: name })),
    connections: [
      { extension: 'main_control', data: [{ name: 'tts_text_input', dest: [{ extension: 'tts' }] }] },
      { extension: 'tts', audio_frame: [{ name: 'pcm_frame', dest: [{ extension: 'transport' }] }] },
    ],
  };
  const bodies = { main_control: CONTROL, own_tts: VOICE, other_tts: VOICE, transport: TRANSPORT };
  const app = writePythonApp({
    ...Object.assign({}, ...Object.entries(bodies).map(([name, body]) => pythonAddonFiles(name, { head: HEAD, body }))),
    'property.json': { ten: { predefined_graphs: [{ name: 'main', graph }] } },
    '.env': Object.entries(runtimeVariables())
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  });
  installRuntime(app);
  rmSync(path.join(app, 'ten_packages/addon_loader/nodejs_addon_loader'), { recursive: true, force: true });
  return app;
}

async function round(app: string): Promise<number> {
  const result = path.join(app, 'delays.json');
  writeFileSync(path.join(app, 'go'), '');
  for (let seconds = 0; seconds < 60 && !existsSync(result); seconds++) await sleep(1000);
  const delays = JSON.parse(readFileSync(result, 'utf8'));
  rmSync(result);
  return median(delays);
}

async function launch(designer: Designer, bridge: boolean): Promise<void> {
  await designer.call('run.start', { graph: 'main', target: 'app', bridge });
}

export async function bridge(): Promise<Row[]> {
  if (!runtime) return [{ what: "Set TEN_RUNTIME to a folder with TEN's built runtime", ours: 'not measured' }];
  const app = writeApp();
  const { designer } = await openApp(app);
  await designer.call('workspace.trust');
  await launch(designer, false);
  const bare = await round(app);
  const row = async (what: string): Promise<Row> => {
    const ours = await round(app);
    const added = ours - bare;
    const ratio = `${added < 0 ? '' : '+'}${added.toFixed(1)} ms`;
    return { ...compared(what, ours, bare), ratio, target: `≤ +${MOST_ADDED_MS} ms`, met: added <= MOST_ADDED_MS };
  };

  await launch(designer, true);
  const watched = await row('First audio while watched, against TEN without the bridge');
  await designer.call('run.swap', { node: 'tts', addon: 'other_tts' });
  const swapped = await row('  with a voice swapped in');
  await designer.call('run.revertSwap', { node: 'tts' });
  const back = await row("  with the agent's own voice back");
  await designer.call('run.stop');
  return [watched, swapped, back];
}
