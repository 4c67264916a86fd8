import { InvalidArgumentError } from 'commander';
import type { Graph } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { getOwn, type Json, type JsonObject, parsePath, setOwn } from '../../../shared/model/json';
import { mergeProperty } from '../../../shared/model/settings';
import { nodeNamed } from '../../runner/plan-nodes';

export type Step = { say: string } | { swap: { node: string; addon: string } };

export function parseSay(text: string): Step {
  if (!text.trim()) throw new InvalidArgumentError('The line is empty.');
  return { say: text };
}

export function parseSwap(text: string): Step {
  const [, node, addon] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!node || !addon) throw new InvalidArgumentError('Write it as NODE=ADDON, such as tts=espeak_tts.');
  return { swap: { node, addon } };
}

/** Turns each `NODE.PATH=JSON` into settings to merge over that node's own. */
export function parseOverrides(graph: Graph, settings: string[]): Record<string, JsonObject> {
  const overrides: Record<string, JsonObject> = {};
  for (const setting of settings) {
    const [, target, json] = /^([^=]+\.[^=]+)=(.*)$/s.exec(setting) ?? [];
    if (!target || json === undefined) {
      throw new UserError(`Write --set as NODE.PATH=JSON, such as --set 'tts.params.voice="rms"'.`);
    }
    // A node's name may itself hold a dot.
    const named = graph.flat.nodes.filter(({ name }) => target.startsWith(`${name}.`));
    const node = named.sort((a, b) => b.name.length - a.name.length)[0] ?? nodeNamed(graph, target.split('.')[0] ?? '');
    let value: Json;
    try {
      value = JSON.parse(json);
    } catch {
      // The value is left out, as it may be a key.
      throw new UserError(`The value of --set ${target} is not JSON. Text needs quotes: --set '${target}="text"'.`);
    }
    const path = parsePath(target.slice(node.name.length + 1));
    if (path.length === 0 || path.some((step) => typeof step === 'number')) {
      throw new UserError(`--set ${target} must name a key. To change an item of an array, set the whole array.`);
    }
    const override = path.reduceRight<Json>((inner, key) => ({ [key]: inner }), value) as JsonObject;
    setOwn(overrides, node.name, mergeProperty(getOwn(overrides, node.name) ?? {}, override));
  }
  return overrides;
}
