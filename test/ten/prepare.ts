import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { prepareEnvironment } from '../../electron/hosts/python/environments';
import { findPython, noPythonMessage } from '../../electron/hosts/python/interpreter';
import { addonRequirementsOf } from '../../electron/hosts/python/requirements';
import { repo } from '../files';
import { aiBase, extensions } from './checkout';

const ADDONS = [
  'elevenlabs_tts2_python',
  'message_collector2',
  'minimax_tts_websocket_python',
  'openai_llm2_python',
  'openai_mllm_python',
  'openai_tts2_python',
  'rime_http_tts',
  'smallest_asr_python',
  'streamid_adapter',
  'vibevoice_tts_websocket_python',
  'weatherapi_tool_python',
];

const telephone = path.join(
  extensions,
  '../../examples/voice-assistant-sip-twilio/tenapp/ten_packages/extension/main_python',
);

/** Builds Patchbay, and unless `PATCHBAY_PYTHON` is set, one environment that is kept for later runs. */
export default async function setup() {
  if (!process.env.PATCHBAY_SKIP_BUILD) execFileSync(process.execPath, ['build/build.ts'], { stdio: 'inherit' });
  if (process.env.PATCHBAY_PYTHON) return;
  process.env.PATCHBAY_HOME = path.join(repo, '.cache/ten');
  const python = await findPython({});
  if (!python) throw new Error(noPythonMessage({}));
  const requirements = [aiBase, ...ADDONS.map((addon) => path.join(extensions, addon)), telephone].flatMap(
    addonRequirementsOf,
  );
  process.env.PATCHBAY_PYTHON = await prepareEnvironment(python, requirements, "TEN's extensions", {
    onLine: console.error,
  });
}
