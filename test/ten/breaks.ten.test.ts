import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { prepareKeyless } from '../../electron/readiness/prepare-run';
import { addonFiles, runApp } from '../../electron/runner/fixtures/test-agent';
import { graphToRun } from '../../electron/runner/plan-nodes';
import { createTrace } from '../../electron/runner/trace/trace';
import { loadApp } from '../../electron/workspace/load';
import { inEnglish } from '../../shared/diagnosis/causes';
import { edited } from '../../shared/edit/edited';
import type { Edit } from '../../shared/model/edit';
import { mergeProperty } from '../../shared/model/settings';
import { writeFiles } from '../files';
import { BREAKS, type Break } from './breaks';
import { copyExample } from './checkout';
import { startVendors, type Vendors } from './vendors';

const REAL_ADDONS = { llm: 'openai_llm2_python', tts: 'openai_tts2_python' } as const;
const KINDS = { pcm_frame: 'audio_frame', pcm_frames: 'audio_frame', on_user_joined: 'cmd' };

async function brokenApp(broken: Break, vendors: Vendors) {
  const folder = copyExample(broken.example ?? 'voice-assistant');
  for (const [node, addon] of Object.entries(broken.addons ?? {})) writeFiles(addonFiles(`own_${node}`, addon), folder);
  if (broken.patch) {
    const [name, from, to] = broken.patch;
    const file = `ten_packages/extension/main_python/${name}`;
    const text = readFileSync(path.join(folder, file), 'utf8');
    expect(text).toContain(from);
    writeFiles({ [file]: text.replace(from, to) }, folder);
  }

  const app = await loadApp(folder);
  const where = { in: { graph: graphToRun(app).name } };
  const edgeOf = (wire: string) => {
    const [from, name, to] = wire.split(' ');
    return { from, name, to, kind: KINDS[name] ?? 'data' };
  };
  const replace = (node: string, addon: string, property: object) => ({
    op: 'replace-node',
    node,
    addon,
    property: JSON.stringify(property),
  });
  const edits = [
    ...(broken.cut ?? []).map((wire) => ({ op: 'disconnect', edge: edgeOf(wire) })),
    ...(broken.wire ?? []).map((wire) => ({ op: 'connect', edge: edgeOf(wire), force: true })),
    ...Object.keys(broken.addons ?? {}).map((node) => replace(node, `own_${node}`, {})),
    ...Object.entries(broken.real ?? {}).map(([node, own]) =>
      replace(node, REAL_ADDONS[node], mergeProperty(vendors.settings[REAL_ADDONS[node]], own as never)),
    ),
    ...(broken.rename ? [{ op: 'rename-node', node: broken.rename[0], name: broken.rename[1] }] : []),
    ...(broken.remove ? [{ op: 'remove-nodes', nodes: [broken.remove] }] : []),
  ];
  return {
    folder,
    app: edited(
      app,
      edits.map((edit) => ({ ...edit, ...where }) as Edit),
    ),
    graph: where.in.graph,
  };
}

/** Runs a broken example, and gives what Patchbay then says of it. */
async function diagnose(broken: Break) {
  const vendors = await startVendors();
  onTestFinished(vendors.close);
  const { folder, app, graph } = await brokenApp(broken, vendors);
  const plan = await prepareKeyless(app, { graph }, process.env, { onLine() {} });
  const standIns = plan.standIns.filter((node) => !broken.real?.[node]);
  const trace = createTrace({ app, variables: process.env });
  onTestFinished(trace.close);
  const request = {
    app,
    graph,
    standIns,
    dummies: plan.dummies,
    overrides: broken.set as never,
    turnDeadlineMs: 12_000,
  };
  const { agent } = await runApp(folder, { ...request, onEvent: trace.record });
  await agent.idle();
  await broken.vendors?.(vendors);
  if (broken.greeting) trace.diagnose(0);
  else await agent.say('Hello there');
  const { turns, hiddenFaults } = trace.overview();
  return { diagnosis: turns.at(-1)?.diagnosis ?? hiddenFaults[0], turn: turns.at(-1) };
}

test.each(BREAKS)('%s', async (name, broken, [node, cause, words = /./]) => {
  const { diagnosis, turn } = await diagnose(broken);
  const sentence = diagnosis ? inEnglish(diagnosis) : '';
  console.log(`${name}: ${sentence}`);
  expect([diagnosis?.values.node, diagnosis?.cause], sentence).toEqual([node, cause]);
  expect(sentence).toMatch(words);
  expect(Boolean(turn?.partly)).toBe(/sentence/.test(name));
});

test('a greeting that is left over on the LLM raises no alarm', async () => {
  const set = { main_control: { greeting: '' } };
  expect(await diagnose({ real: { llm: { greeting: 'Hello!' } }, set, greeting: true })).toEqual({});
});
