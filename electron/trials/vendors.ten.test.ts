import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { App } from '../../shared/model/app';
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

/** Faults that show only on some runs, because they are races in ten_ai_base's flush and in its dump writer. */
const RACES: string[] = ['flush', 'append_interrupt', 'dump_matches_audio'];

async function trial(addon: 'openai_tts2_python' | 'elevenlabs_tts2_python' | 'vibevoice_tts_websocket_python') {
  const context = { app, variables: process.env, signal: new AbortController().signal };
  const candidate = { addon, property: vendors.settings[addon] };
  await preparePackages(app, [addon], process.env, { onLine: console.error });

  const checks = await runConformance(context, candidate, { checks: CHECK_NAMES });
  const options = { script: { name: 'everyday', lines: BUILT_IN_SCRIPTS.everyday.slice(0, 2) }, rounds: 1 };
  const voice = await measureVoice(context, candidate, addon, options);
  const results = {
    conformance: [{ addon, label: addon, checks }],
    comparison: { ...options, voices: [voice] },
    scenarios: [],
  };
  const text = toTerminal({ app: app.name, date: '', ...results });
  console.log(text);
  expect(text).not.toContain(KEY);
  expect(voice.metrics.loudnessDbfs).toBeGreaterThan(-35);

  const steady = checks.filter(({ name }) => !RACES.includes(name));
  const named = (verdict: string) => steady.filter(({ result }) => result === verdict).map(({ name }) => name);
  return { checks, voice, failed: named('fail'), skipped: named('skip') };
}

describe('unmodified, against a loopback server', { timeout: 900_000 }, () => {
  test('openai_tts2_python never ends a request that had to wait for another', async () => {
    const { failed, skipped, voice } = await trial('openai_tts2_python');
    expect(failed).toEqual(['interleaved_requests']);
    expect(skipped).toEqual(['connection_status', 'subtitle_alignment']);
    expect(voice).toMatchObject({ errors: [], metrics: { sampleRate: 24_000 } });
  });

  test('elevenlabs_tts2_python leaves the vendor out of an error', async () => {
    const { failed, skipped, voice } = await trial('elevenlabs_tts2_python');
    expect(failed).toEqual(['error_shape']);
    expect(skipped).toEqual(['connection_status', 'subtitle_alignment']);
    expect(voice).toMatchObject({ errors: [], metrics: { sampleRate: 16_000 } });
  });

  test('vibevoice_tts_websocket_python starts with a fatal error, speaks once, and then hangs', async () => {
    const { checks, voice } = await trial('vibevoice_tts_websocket_python');
    const failures = checks.filter(({ result }) => result === 'fail');
    expect(failures.map(({ detail }) => detail)).toEqual(Array(16).fill(expect.stringContaining('sensitive_handling')));
    expect(voice.metrics.sampleRate).toBe(24_000);
    expect(voice.errors).toEqual([
      expect.stringContaining('Error -1000'),
      expect.stringContaining('Line 2: No tts_audio_end'),
    ]);
  });
});
