import type { Conversion, PropertyConversion } from '../model/api';
import type { App, Edge, Graph, GraphNode } from '../model/app';
import { valueIn } from '../model/files';
import {
  formatPath,
  getOwn,
  isJsonObject,
  type Json,
  type JsonObject,
  type JsonPath,
  type JsonText,
  parsePath,
  valueAt,
} from '../model/json';
import { integerIn, numberSpelling } from '../model/json-text/spelling';
import { maskSecrets } from '../model/secrets';
import type { AppSnapshot } from '../model/snapshot';
import { settingPlace } from './body-index';

export type Change = 'added' | 'removed' | 'changed';

/** Secrets are masked, so `before` and `after` may read the same. A side that has no value is absent. */
export interface ValueChange {
  /** The path is written like `params.voice`. */
  path: string;
  before?: JsonText;
  after?: JsonText;
}

export interface NodeChange {
  id: string;
  change: Change;
  /** Its addon, or the word `subgraph` or `selector`: as it is now, or was when removed. */
  addon: string;
  /** Its `addon`, `app`, `extension_group`, `import_uri` or `filter`. */
  fields: ValueChange[];
  /** Only a node that is on both sides has changed settings. */
  settings: ValueChange[];
}

export interface EdgeChange extends Pick<Edge, 'id' | 'from' | 'to' | 'kind' | 'name'> {
  change: Change;
  conversion?: ValueChange;
}

export interface GraphDiff {
  nodes: NodeChange[];
  edges: EdgeChange[];
}

/** A body or a flat graph. With its `snapshot`, `1` and `1.0` differ, as they do to TEN, and so do 64-bit integers. */
export interface DiffSide {
  nodes: readonly GraphNode[];
  edges: readonly Edge[];
  snapshot?: AppSnapshot;
}

/** Nodes are matched by id. The order and spelling of edges do not count, and inferred edges are left out. */
export function diffGraphs(before: DiffSide, after: DiffSide): GraphDiff {
  const declared = ({ edges }: DiffSide): Edge[] => edges.filter((edge) => !edge.inferred);
  const nodes = pairUp(before.nodes, after.nodes, ({ id }) => id).flatMap(({ old, now, either, change }) => {
    const fields = old && now ? diffValues(fieldsOf(old), fieldsOf(now)) : [];
    const settings =
      old && now
        ? diffValues(ownSettingsOf(old), ownSettingsOf(now), numberSpellerOf(before, old), numberSpellerOf(after, now))
        : [];
    if (change === 'changed' && fields.length + settings.length === 0) return [];
    return { id: either.id, change, addon: either.type === 'extension' ? either.addon : either.type, fields, settings };
  });
  const edges = pairUp(declared(before), declared(after), ({ id }) => id).flatMap(({ old, now, either, change }) => {
    const { id, from, to, kind, name } = either;
    const differs = conversionText(old?.conversion, false) !== conversionText(now?.conversion, false);
    if (change === 'changed' && !differs) return [];
    const conversion = {
      path: 'msg_conversion',
      before: conversionText(old?.conversion, true),
      after: conversionText(now?.conversion, true),
    };
    return { id, from, to, kind, name, change, ...(differs && { conversion }) };
  });
  return { nodes, edges };
}

export interface GraphChange extends GraphDiff {
  name: string;
  change: Change;
  /** The entry's own flags, such as `auto_start`. */
  flags: ValueChange[];
}

/** Compares the flattened graphs of two apps, matched by name. */
export function diffApps(before: App, after: App): GraphChange[] {
  const side = ({ snapshot }: App, graph: Graph | undefined): DiffSide => ({
    nodes: graph?.flat.nodes ?? [],
    edges: [...(graph?.flat.edges ?? []), ...(graph?.flat.dangling ?? [])],
    snapshot,
  });
  const flagsOf = ({ snapshot }: App, { place }: Graph): JsonObject =>
    Object.fromEntries(FLAGS.map((flag) => [flag, valueIn(snapshot, place.file, [...place.path, flag]) === true]));
  return pairUp(before.graphs, after.graphs, ({ name }) => name).flatMap(({ old, now, either, change }) => {
    const diff = diffGraphs(side(before, old), side(after, now));
    const flags =
      old?.place.path.length && now?.place.path.length ? diffValues(flagsOf(before, old), flagsOf(after, now)) : [];
    const same = change === 'changed' && diff.nodes.length + diff.edges.length + flags.length === 0;
    return same ? [] : { name: either.name, change, flags, ...diff };
  });
}

const FLAGS = ['auto_start', 'singleton', 'sync_stop_before_deinit'];

function pairUp<T>(
  before: readonly T[],
  after: readonly T[],
  keyOf: (item: T) => string,
): { old?: T; now?: T; either: T; change: Change }[] {
  const olds = new Map(before.map((item) => [keyOf(item), item]));
  const kept = new Set(after.map(keyOf));
  return [
    ...before.filter((old) => !kept.has(keyOf(old))).map((old) => ({ old, either: old, change: 'removed' as const })),
    ...after.map((now) => {
      const old = olds.get(keyOf(now));
      return { old, now, either: now, change: old ? ('changed' as const) : ('added' as const) };
    }),
  ];
}

function fieldsOf(node: GraphNode): JsonObject {
  if (node.type === 'selector') return { filter: node.filter };
  if (node.type === 'subgraph') return { import_uri: node.importUri };
  return { addon: node.addon, ...(node.app && { app: node.app }), ...(node.group && { extension_group: node.group }) };
}

function ownSettingsOf(node: GraphNode): JsonObject {
  return node.type === 'selector' ? {} : node.property;
}

type Speller = (path: JsonPath) => JsonText | undefined;

function numberSpellerOf({ snapshot }: DiffSide, node: GraphNode): Speller | undefined {
  return snapshot && ((path) => numberSpelling(snapshot, settingPlace(node, path)));
}

/** Goes into objects, and into arrays of one length. Anything else that differs is shown whole. */
function diffValues(before: JsonObject, after: JsonObject, spellBefore?: Speller, spellAfter?: Speller): ValueChange[] {
  const changes: ValueChange[] = [];
  const maskedWholes = new Map<JsonObject, Json>();
  // The whole is masked, because a value may be secret by what stands beside it.
  const shown = (whole: JsonObject, path: JsonPath, spelling: JsonText | false | undefined): JsonText | undefined => {
    const masked = maskedWholes.get(whole) ?? maskSecrets(whole);
    maskedWholes.set(whole, masked);
    const value = valueAt(masked, path);
    return value === undefined ? undefined : (typeof value === 'number' && spelling) || JSON.stringify(value);
  };
  function compare(old: Json | undefined, now: Json | undefined, path: JsonPath): void {
    if (isJsonObject(old) && isJsonObject(now)) {
      for (const key of new Set([...Object.keys(old), ...Object.keys(now)]))
        compare(getOwn(old, key), getOwn(now, key), [...path, key]);
    } else if (Array.isArray(old) && Array.isArray(now) && old.length === now.length) {
      for (const [index, item] of old.entries()) compare(item, now[index], [...path, index]);
    } else {
      const [oldText, nowText] = [
        typeof old === 'number' && spellBefore?.(path),
        typeof now === 'number' && spellAfter?.(path),
      ];
      if (old === now && (!oldText || !nowText || integerIn(oldText) === integerIn(nowText))) return;
      changes.push({
        path: formatPath(path),
        before: shown(before, path, oldText),
        after: shown(after, path, nowText),
      });
    }
  }
  compare(before, after, []);
  return changes;
}

/** Gives one spelling for equal conversions. */
function conversionText(conversion: Conversion | undefined, masked: boolean): JsonText | undefined {
  const plain = ({ rules = [], keep_original }: PropertyConversion): JsonObject => ({
    ...(keep_original && { keep_original }),
    rules: rules.map(
      (rule): JsonObject =>
        rule.conversion_mode === 'from_original'
          ? { path: rule.path, original_path: rule.original_path }
          : { path: rule.path, value: masked ? maskSecrets(rule.value, parsePath(rule.path)) : rule.value },
    ),
  });
  return conversion && JSON.stringify({ ...plain(conversion), result: conversion.result && plain(conversion.result) });
}
