import { afterAll, beforeAll, expect, test } from 'vitest';
import type { App } from '../../shared/graph/model';
import { CHECK_NAMES } from '../../shared/trials/check-names';
import { toTerminal } from '../../shared/trials/report/terminal';
import { BUILT_IN_SCRIPTS } from '../../shared/trials/scripts';
import { copyExample } from '../../test/ten/checkout';
import { startVendors, type Vendors } from '../../test/ten/vendors';
import { KEY } from '../../test/ten/vendors/script';
import { preparePackages } from '../readiness/prepare';
import { loadApp } from '../workspace/load';
import { measureVoice } from './compare';
import { runConformance } from './conformance/run-conformance';

let app: App;
let vendors: Vendors;
beforeAll(async () => {
  app = await loadApp(copyExample('voice-assistant', ['vibevoice_tts_websocket_python']));
  vendors = await startVendors();
});
afterAll(() => vendors.close());

test.for([
  { addon: 'openai_tts2_python', rate: 24000, failing: [] },
  { addon: 'elevenlabs_tts2_python', rate: 16000, failing: [] },
  { addon: 'vibevoice_tts_websocket_python', rate: 24000, failing: [] },
] as const)(
  '$addon, unmodified, on trial against a loopback server',
  { timeout: 900_000 },
  async ({ addon, rate, failing }) => {
    const context = { app, variables: process.env, signal: new AbortController().signal };
    const candidate = { addon, property: vendors.settings[addon] };
    await preparePackages(app, [addon], process.env, { onLine: console.error });

    const checks = await runConformance(context, candidate, { checks: CHECK_NAMES });
    const options = { script: { name: 'everyday', lines: BUILT_IN_SCRIPTS.everyday }, rounds: 1 };
    const voice = await measureVoice(context, candidate, addon, options);
    const results = {
      conformance: [{ addon, label: addon, checks }],
      comparison: { ...options, voices: [voice] },
      scenarios: [],
    };
    const text = toTerminal({ app: app.name, date: '', ...results });
    console.log(text);

    expect(checks.filter(({ result }) => result === 'fail').map(({ name }) => name)).toEqual(failing);
    expect(checks.find(({ name }) => name === 'dump_matches_audio')?.result).not.toBe('skip');
    expect(voice.metrics.sampleRate).toBe(rate);
    expect(voice.metrics.loudnessDbfs).toBeGreaterThan(-35);
    expect(text).not.toContain(KEY);
  },
);
