import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textOf } from '../../shared/edit/apply';
import { edited, errors, text, wires } from '../../shared/edit/fixtures/apps';
import { copyFragment } from '../../shared/edit/fragment';
import { graphTemplate } from '../../shared/edit/templates';
import { MESSAGE_KINDS } from '../../shared/model/api';
import { type App, type EdgeKey, edgeId, type Graph } from '../../shared/model/app';
import type { Edit } from '../../shared/model/edit';
import { nodeAt, parseDocument, textAt } from '../../shared/model/json-text/document';
import { copyCorpusApp, corpus, noCorpus, someOf } from '../../test/files';
import { opened } from './fixtures/opened';
import { loadApp } from './load';

const examples = path.join(corpus, 'current/agents/examples');
const oldApps = ['0.5.0/agents', '0.8.0/agents'];
const apps = noCorpus
  ? []
  : [...someOf(fs.readdirSync(examples)).map((name) => `current/agents/examples/${name}`), ...oldApps];

const declared = (graph: Graph) => graph.body.edges.filter(({ inferred }) => !inferred);
const keyOf = ({ from, to, kind, name }: EdgeKey): EdgeKey => ({ from, to, kind, name });

interface Step {
  edit: Edit;
  /** Worked out from the edges before, without the code under test. */
  edges: EdgeKey[];
  /** The node whose own text may change. */
  node?: string;
}

function stepFor(app: App, graph: Graph, [choice, first, second, third]: number[], fresh: string): Step {
  const pick = <T>(items: readonly T[], index = 0) => items[index % items.length]!;
  const ref = { graph: graph.name };
  const edges = declared(graph).map(keyOf);
  const add: Step = { edit: { op: 'add-node', in: ref, name: fresh, addon: 'flite_tts' }, edges };
  if (graph.body.nodes.length < 3 || edges.length === 0) return add;
  const [node, other, edge] = [pick(graph.body.nodes, first).id, pick(graph.body.nodes, second).id, pick(edges, third)];
  const connect = (key: EdgeKey): Step =>
    edges.some((known) => edgeId(known) === edgeId(key))
      ? add
      : { edit: { op: 'connect', in: ref, edge: key, force: true }, edges: [...edges, key] };
  const renamed = (id: string) => (id === node ? fresh : id);
  const conversion = {
    keep_original: true,
    rules: [{ path: 'tag', conversion_mode: 'fixed_value' as const, value: 1 }],
  };
  return pick<Step>(
    [
      add,
      {
        edit: { op: 'remove-nodes', in: ref, nodes: [node] },
        node,
        edges: edges.filter(({ from, to }) => from !== node && to !== node),
      },
      {
        edit: { op: 'rename-node', in: ref, node, name: fresh },
        node,
        edges: edges.map((e) => ({ ...e, from: renamed(e.from), to: renamed(e.to) })),
      },
      { edit: { op: 'replace-node', in: ref, node, addon: pick([...app.addons.keys()], second) }, node, edges },
      { edit: { op: 'set-property', in: ref, node, path: [fresh, 'gain'], value: '1.0' }, node, edges },
      { edit: { op: 'disconnect', in: ref, edge }, edges: edges.filter((known) => known !== edge) },
      { edit: { op: 'set-conversion', in: ref, edge, conversion }, edges },
      connect({ ...edge, to: node }),
      connect({ ...edge, from: node }),
      connect({ ...edge, name: fresh }),
      connect({ from: node, to: other, kind: pick(MESSAGE_KINDS, third), name: fresh }),
    ],
    choice,
  );
}

function expectRestUnchanged(before: App, after: App, index: number, { node, edit }: Step) {
  const [was, is] = [before, after].map((app) => {
    const { place, body } = app.graphs[index]!;
    const document = parseDocument(text(app, place.file));
    const { offset, length } = nodeAt(document, body.place.path)!;
    const connections = nodeAt(document, [...body.place.path, 'connections'])?.children ?? [];
    return {
      around: [document.text.slice(0, offset), document.text.slice(offset + length)],
      nodes: body.nodes.filter(({ id }) => id !== node).map((other) => textAt(document, other.place.path)),
      connections: connections.map((child) => document.text.slice(child.offset, child.offset + child.length)),
    };
  });
  expect(is!.around).toEqual(was!.around);
  expect(is!.nodes).toEqual(expect.arrayContaining(was!.nodes));
  const concerned = 'edge' in edit ? [edit.edge.from, edit.edge.to] : /remove|rename/.test(edit.op) ? [node] : [];
  const others = was!.connections.filter((connection) => !concerned.some((id) => connection.includes(`"${id}"`)));
  expect(is!.connections).toEqual(expect.arrayContaining(others));
}

/** An addon that an edit brings in may have faults in its own files. */
const isAppsOwn = (file: string) => !file.includes('ten_packages/');

/** Settings and schemas may well stop fitting after a random edit, but the file's shape must stay what TEN reads. */
const shapeErrors = (app: App) =>
  errors(app, isAppsOwn).filter((error) => !/^(node-property|msg-incompatible|interface|manifest-schema)/.test(error));

describe.skipIf(noCorpus)('on the corpus', () => {
  test.each(apps)('random edits to %s change nothing else, and undo restores every byte', async (name) => {
    const { workspace, edit, call, shown, status } = await opened(path.join(corpus, name));
    const original = workspace.app();

    const dice = fc.sample(fc.array(fc.nat(9999), { minLength: 5, maxLength: 5 }), {
      seed: apps.indexOf(name),
      numRuns: 25,
      unbiased: true,
    });
    const states: string[] = [];
    const state = () => shown() + shown('manifest.json');
    for (const [turn, [which, ...numbers]] of dice.entries()) {
      const before = workspace.app();
      const index = which! % Math.min(2, before.graphs.length);
      const step = stepFor(before, before.graphs[index]!, numbers, `fresh_${turn}`);
      const previous = state();
      await edit(step.edit);
      if (state() !== previous) states.push(previous);
      const after = workspace.app();
      expect(declared(after.graphs[index]!).map(edgeId).sort(), JSON.stringify(step.edit)).toEqual(
        step.edges.map(edgeId).sort(),
      );
      expectRestUnchanged(before, after, index, step);
    }
    expect(shapeErrors(original)).toEqual(expect.arrayContaining(shapeErrors(workspace.app())));
    for (const previous of states.reverse()) {
      await call('undo');
      expect(state()).toBe(previous);
    }
    expect([shown(), status().unsaved]).toEqual([textOf(original.snapshot.files['property.json']), []]);
  });

  test('deleting the weather tool from voice-assistant leaves the other 9 edges after save and reopen', async () => {
    const folder = copyCorpusApp('voice-assistant');
    const { workspace, edit, call } = await opened(folder);
    const before = wires(workspace.app());
    await edit({ op: 'remove-nodes', in: { graph: 'voice_assistant' }, nodes: ['weatherapi_tool_python'] });
    await call('save');
    const after = wires(await loadApp(folder));
    expect(after).toEqual(before.filter((wire) => !wire.includes('weatherapi')));
    expect(after).toHaveLength(9);
  });

  test.each(oldApps)('%s upgrades with every edge, and takes a graph copied from a current app', async (name) => {
    const app = await loadApp(path.join(corpus, name));
    const upgraded = edited(app, { op: 'upgrade' });
    expect(upgraded.generation.current).toBe(true);
    expect(upgraded.graphs.map((_, index) => wires(upgraded, index))).toEqual(
      app.graphs.map((_, index) => wires(app, index)),
    );
    expect(shapeErrors(upgraded).length).toBeLessThanOrEqual(shapeErrors(app).length);

    const source = await loadApp(path.join(examples, 'voice-assistant'));
    const body = copyFragment(
      source,
      { graph: 'voice_assistant' },
      source.graphs[0]!.body.nodes.map(({ id }) => id),
    );
    const after = edited(app, { op: 'create-graph', name: 'copied', body });
    expect(wires(after, app.graphs.length)).toEqual(wires(source));
    expect(shapeErrors(after)).toEqual(shapeErrors(app));
  });

  test.each([
    ['voice-assistant', 'cascade', 'elevenlabs_tts2_python'],
    ['voice-assistant-realtime', 'realtime', 'openai_mllm_python'],
  ] as const)('a template in %s is made of the addons that it uses', async (name, template, addon) => {
    const app = await loadApp(path.join(examples, name));
    const after = edited(app, { op: 'create-graph', name: 'fresh', body: graphTemplate(app, template) });
    expect(after.graphs.at(-1)!.flat.nodes.map((node) => node.addon)).toEqual(
      expect.arrayContaining([addon, 'main_python']),
    );
    expect(shapeErrors(after)).toEqual(shapeErrors(app));
  });
});
