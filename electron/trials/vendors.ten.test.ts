import { cpSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { App } from '../../shared/model/app';
import { CHECK_NAMES } from '../../shared/trials/check-names';
import type { CheckResult } from '../../shared/trials/model';
import { toTerminal } from '../../shared/trials/report/terminal';
import { BUILT_IN_SCRIPTS } from '../../shared/trials/scripts';
import { copySample, patchbay } from '../../test/files';
import { copyExample, extensions } from '../../test/ten/checkout';
import { startVendors, type Vendors } from '../../test/ten/vendors';
import { startRefusingRime } from '../../test/ten/vendors/rime';
import { KEY } from '../../test/ten/vendors/script';
import { preparePackages } from '../readiness/prepare';
import { loadApp } from '../workspace/load';
import { measureVoice } from './compare';
import { runConformance } from './conformance/run-conformance';

let app: App;
let vendors: Vendors;
beforeAll(async () => {
  app = await loadApp(copyExample('voice-assistant', ['vibevoice_tts_websocket_python', 'rime_http_tts']));
  vendors = await startVendors();
});
afterAll(() => vendors.close());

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

  // The base's races show only on some runs. Every other failure counts, in the flush checks too.
  const named = (keep: (check: CheckResult) => unknown) => checks.filter(keep).map(({ name }) => name);
  return {
    checks,
    voice,
    failed: named(({ result, faultOf }) => result === 'fail' && !faultOf),
    ofTheBase: named(({ faultOf }) => faultOf === 'ten_ai_base 0.7.41'),
    skipped: named(({ result }) => result === 'skip'),
  };
}

describe('unmodified, against a loopback server', { timeout: 900_000 }, () => {
  test('openai_tts2_python never ends a request that had to wait for another', async () => {
    const { failed, ofTheBase, skipped, voice } = await trial('openai_tts2_python');
    expect(failed).toEqual([]);
    expect(ofTheBase).toContain('interleaved_requests');
    expect(ofTheBase).not.toContain('flush');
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
    expect(failures.map(({ detail }) => detail)).toEqual([
      expect.stringContaining('sensitive_handling'),
      expect.stringContaining('No tts_audio_end for request-002'),
    ]);
    expect(voice.metrics.sampleRate).toBe(24_000);
    expect(voice.errors).toEqual([
      expect.stringContaining('Error -1000'),
      expect.stringContaining('Line 2: No tts_audio_end'),
    ]);
  });

  test("rime_http_tts plays the vendor's refusal of a wrong key, which a trial and a swap both catch", async () => {
    const env = { ...(await startRefusingRime()), RIME_TTS_API_KEY: 'wrong-key-0123456789' };
    const context = { app, variables: { ...process.env, ...env }, signal: new AbortController().signal };
    const candidate = { addon: 'rime_http_tts', property: {} };
    const results = await runConformance(context, candidate, { checks: ['wrong_key', 'sound_is_speech'], mostRuns: 1 });
    expect(results).toMatchObject(
      Array(2).fill({ result: 'fail', detail: expect.stringContaining('key is not valid') }),
    );

    const sample = copySample();
    cpSync(path.join(extensions, 'rime_http_tts'), path.join(sample, 'ten_packages/extension/rime_http_tts'), {
      recursive: true,
    });
    const { exitCode, stderr } = await patchbay(['run', sample, '--swap', 'tts=rime_http_tts'], { env });
    expect(stderr).toMatch(/did not take over.*not speech.*key is not valid/);
    expect(exitCode).toBe(1);
  });
});
