import { describe, test } from 'vitest';
import { installAgoraRtc } from '../../../test/agora-rtc';
import { brokenSample } from '../../../test/broken-sample';
import { patchbay, scratchFolder, writeFiles } from '../../../test/files';
import { writeApp } from '../../runner/fixtures/test-agent';
import { createApp } from '../../workspace/new-app';

const say = (app: string, ...more: string[]) => patchbay(['run', app, '--say', 'Hello there', ...more]);

describe.concurrent('with no key', () => {
  test('the advice for blank keys makes the agent speak, in its own language and with labelled dummy values', async ({
    expect,
  }) => {
    const app = brokenSample(({ node }) => {
      Object.assign(node('tts'), { addon: 'vendor_tts', property: { params: { key: '${env:VOICE_KEY}' } } });
      Object.assign(node('stt'), { addon: 'not_installed_asr', property: {} });
      Object.assign(node('main_control').property, {
        greeting: '你好，我是助手。',
        memory: { api_key: '${env:MEMORY_KEY}', url: 'https://memory.example.com' },
      });
    });
    installAgoraRtc(writeFiles({ '.env': 'VOICE_KEY=\n' }, app));
    const refused = await say(app);
    expect([refused.exitCode, refused.stderr]).toEqual([
      1,
      expect.stringMatching(/VOICE_KEY, which is blank[\s\S]*Or run it with --keyless$/),
    ]);

    const { exitCode, stdout, stderr } = await say(app, '--keyless');
    expect([exitCode, stdout], stderr).toEqual([
      0,
      expect.stringMatching(/^Agent: 你好.*\nYou: Hello there\nAgent: Hello!/),
    ]);
    expect(stderr).toMatch(
      /^main_control gets dummy values for MEMORY_KEY\.\nmain_control calls a service itself \(memory\.example\.com\)/,
    );
    expect(stderr).toContain('agora_rtc is a stand-in (patchbay_transport)');
    expect(stderr).toContain('tts is a stand-in (espeak_tts)');
  });

  test('the Realtime template speaks', async ({ expect }) => {
    const { exitCode, stdout, stderr } = await say(createApp(`${scratchFolder()}/app`, 'realtime'), '--keyless');
    expect([exitCode, stdout], stderr).toEqual([
      0,
      expect.stringMatching(/^You: Hello there\nAgent: Hello! I stand in/),
    ]);
  });

  test('a controller that answers the telephone is heard through a turn detector that cannot run', async ({
    expect,
  }) => {
    const code = `async onData(env, d) {
      const { text } = props(d);
      if (d.getName() === 'asr_result') return env.sendData(data('text_data', { text, is_final: true }));
      await env.sendCmd(to('agora_rtc', cmd('flush')));
      env.sendData(data('tts_text_input', { request_id: 'r', text: 'You said ' + text, text_input_end: true }));
    }`;
    const nodes = {
      stt: { addon: 'gone_asr' },
      phone: { code },
      detector: { addon: 'gone' },
      tts: { addon: 'gone_tts' },
    };
    const wires = [
      'phone audio_frame pcm_frame stt',
      'stt data asr_result phone',
      'phone data text_data detector',
      'detector data text_data phone',
      'phone data tts_text_input tts',
      'tts audio_frame pcm_frame phone',
    ];
    const { exitCode, stdout, stderr } = await say(writeApp(nodes, wires), '--keyless');
    expect([exitCode, stdout], stderr).toEqual([0, 'You: Hello there\nAgent: You said Hello there']);
    expect(stderr).toContain('Audio is played where it reaches phone');
  });
});

test('an agent that would be deaf and mute on TEN is reported, though it speaks here', async ({ expect }) => {
  const app = brokenSample(({ node, disconnect }) => {
    disconnect('agora_rtc', 'pcm_frame');
    node('agora_rtc').property.publish_audio = false;
  });
  const { exitCode, stdout, stderr } = await say(app);
  expect([exitCode, stdout]).toEqual([1, expect.stringContaining('Agent: Hello!')]);
  expect(stderr).toMatch(
    /deaf, because no connection takes audio \(pcm_frame\) from agora_rtc to stt\.\n.*mute, because publish_audio is off/,
  );
});

test('a greeting that is left over on the LLM raises no alarm', async ({ expect }) => {
  const app = brokenSample(({ node }) => {
    node('main_control').property.greeting = '';
    node('llm').property = { greeting: 'Left over' };
  });
  const { exitCode, stderr } = await patchbay(['run', app]);
  expect([exitCode, stderr]).toEqual([0, expect.not.stringContaining('greet')]);
});

test.for([[[]], [['--keyless']], [['--stand-in', 'tts']]])(
  'an older app is refused before anything starts, with %j',
  async ([flags], { expect }) => {
    const app = writeApp({ agora_rtc: { addon: 'agora_rtc' }, llm: { addon: 'old_llm' }, tts: { addon: 'old_tts' } }, [
      'agora_rtc data text_data llm',
      'llm data text_data tts',
      'tts audio_frame pcm_frame agora_rtc',
    ]);
    for (const name of ['old_llm', 'old_tts']) {
      const files = {
        'manifest.json': { type: 'extension', name, version: '0.1.0' },
        '__init__.py': 'from ten import Addon\n',
        'property.json': { key: '${env:OLD_KEY}' },
      };
      writeFiles(files, `${app}/ten_packages/extension/${name}`);
    }
    const { exitCode, stderr } = await say(app, ...flags!);
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('older generation of TEN')]);
    expect(stderr).not.toMatch(/Starting|OLD_KEY|--keyless|--stand-in/);
  },
);
