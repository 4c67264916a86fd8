import { describe, test } from 'vitest';
import { brokenSample, refusingVendor, type Sample } from '../../../test/broken-sample';
import { patchbay } from '../../../test/files';
import { loadApp } from '../../workspace/load';
import { startEmbedded } from '../start-embedded';
import { scriptedRun } from './fixtures/scripted-run';
import { createTrace } from './trace';

/** Runs the changed sample on the real runner, says a line if one is given, and gives the diagnosis of the last turn. */
async function diagnose(change: (sample: Sample) => void, line?: string) {
  const app = await loadApp(brokenSample(change));
  const variables = { PATH: process.env.PATH };
  const trace = createTrace({ app, variables });
  const request = { graph: 'voice_agent', target: 'embedded', turnDeadlineMs: 4000 } as const;
  const agent = await startEmbedded({ ...request, app, variables, realTime: false, onEvent: trace.record });
  try {
    await agent.idle();
    return trace.diagnose(line ? (await agent.say(line)).turn : 0);
  } finally {
    await agent.stop();
    await trace.close();
  }
}

function withoutGreeting(change: (sample: Sample) => void) {
  return (sample: Sample) => {
    sample.node('main_control').property.greeting = '';
    change(sample);
  };
}

function useVendor({ node }: Sample, params: object) {
  Object.assign(node('tts'), { addon: 'vendor_tts', property: { params: { key: 'k', ...params } } });
}

describe.concurrent('a silent turn is explained when', () => {
  test('the vendor answers 401', async ({ expect }) => {
    const url = await refusingVendor(401, 'No such account');
    expect(await diagnose((sample) => useVendor(sample, { url }))).toBe(
      'The chain stopped at tts, whose vendor refused its key: 401 No such account.',
    );
  });

  test('the voice’s audio is not wired', async ({ expect }) => {
    expect(await diagnose(({ disconnect }) => disconnect('tts', 'pcm_frame'))).toBe(
      'The chain stopped at tts, whose audio (pcm_frame) is not connected to agora_rtc.',
    );
  });

  test('a node was renamed away from the name that code uses', async ({ expect }) => {
    const renamed = ({ graph, rewrite }: Sample) => {
      const addressed = "data.setDests([{ appUri: '', graphId: '', extensionName: 'tts' }]); void env.sendData(data);";
      rewrite('messages.ts', 'void env.sendData(data);', addressed);
      Object.assign(graph, JSON.parse(JSON.stringify(graph).replaceAll('"tts"', '"voice"')));
    };
    expect(await diagnose(renamed)).toBe(
      'The chain stopped at main_control, whose code sends tts_text_input to “tts”, but that node is named “voice” in the graph.',
    );
  });

  test('a variable is not set', async ({ expect }) => {
    expect(await diagnose((sample) => useVendor(sample, { key: '${env:VOICE_KEY}' }))).toBe(
      'The chain stopped at tts, which could not start because the variable VOICE_KEY is not set.',
    );
  });

  test('the LLM fails', async ({ expect }) => {
    const base_url = await refusingVendor(500, 'The model is overloaded');
    const failing = withoutGreeting(({ node }) => Object.assign(node('llm').property, { base_url }));
    expect(await diagnose(failing, 'Hello')).toMatch(/^The chain stopped at llm, which .*500.*overloaded/);
  });

  test('a flush is never answered', async ({ expect }) => {
    const deaf = withoutGreeting((sample) => {
      useVendor(sample, {});
      sample.rewrite('index.ts', "extensionName: 'agora_rtc'", "extensionName: 'tts'");
    });
    expect(await diagnose(deaf, 'Hello')).toBe(
      'The chain stopped at tts, which never answered the flush command that main_control is waiting for.',
    );
  });

  test('a node crashes', async ({ expect }) => {
    const crashing = withoutGreeting((sample) => useVendor(sample, {}));
    expect(await diagnose(crashing, 'Now crash')).toMatch(/^The chain stopped at tts, which crashed: .*Out of voices/);
  });

  test('the agent never greets', async ({ expect }) => {
    expect(await diagnose(({ disconnect }) => disconnect('agora_rtc', 'on_user_joined'))).toMatch(
      /^The agent did not greet, because no connection carries on_user_joined/,
    );
  });

  test('the agent never hears', async ({ expect }) => {
    const unheard = withoutGreeting(({ disconnect }) => disconnect('stt', 'asr_result'));
    expect(await diagnose(unheard, 'Hello')).toBe(
      'The chain stopped at stt, whose asr_result is not connected to anything.',
    );
  });

  test('a conversion spoils a field', async ({ expect }) => {
    const converting = ({ graph }: Sample) => {
      const flow = graph.connections.flatMap(({ data = [] }) => data).find(({ name }) => name === 'tts_text_input');
      const rules = [{ path: 'text', conversion_mode: 'fixed_value', value: 7 }];
      flow.dest[0].msg_conversion = { type: 'per_property', rules };
    };
    expect(await diagnose(converting)).toMatch(
      /^The chain stopped between main_control and tts, where the conversion of tts_text_input failed: .*text/,
    );
  });
});

test('a turn that is spoken has no diagnosis, and nor has an agent with no greeting set', async ({ expect }) => {
  const quiet = withoutGreeting(() => {});
  expect(await Promise.all([diagnose(quiet), diagnose(quiet, 'Hello')])).toEqual([undefined, undefined]);
});

test('patchbay run prints each diagnosis and exits with 1', async ({ expect }) => {
  const app = brokenSample(({ disconnect }) => {
    disconnect('agora_rtc', 'on_user_joined');
    disconnect('tts', 'pcm_frame');
  });
  const { stderr, exitCode } = await patchbay(['run', app, '--say', 'Hello']);
  expect(stderr).toContain('The agent did not greet, because no connection carries on_user_joined');
  expect(stderr).toContain('The chain stopped at tts, whose audio (pcm_frame) is not connected to agora_rtc.');
  expect(exitCode).toBe(1);
});

test('a line that the controller hands to an inert turn detector stops there', ({ expect }) => {
  const { trace, emit, send } = scriptedRun();
  emit({ type: 'node', name: 'detector', addon: 'inert_extension', role: 'other', standIn: 'inert', state: 'running' });
  emit({ type: 'turn', turn: 1, phase: 'start' });
  send('stt data asr_result main', { property: { text: 'Hello', final: true } });
  send('main data text_data detector', { property: { text: 'Hello' } });
  emit({ type: 'turn', turn: 1, phase: 'end', outcome: 'silent' });
  expect(trace.diagnose(1)).toContain('stopped at detector, which is an inert stand-in');
});
