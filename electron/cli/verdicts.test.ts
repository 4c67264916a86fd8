import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkApp } from '../../shared/check/check-app';
import { messageMisfits, typeMisfits } from '../../shared/check/compatibility';
import { readConversion } from '../../shared/format/conversion';
import { readMessages } from '../../shared/format/read-api';
import { verdictCases as cases, isMissing } from '../../test/files';
import { loadTarget } from './target';

const noCases = isMissing(cases);
const listed = (name: string): any[] => (noCases ? [] : JSON.parse(readFileSync(path.join(cases, name), 'utf8')));

// TEN's tests each run some of the stages, so a valid case is free to fail a later one.
const SCHEMA = ['json-syntax', 'property-schema', 'manifest-schema', 'interface-schema', 'lock-schema'];
const FLATTEN = [
  'import-uri',
  'selector-unknown',
  'subgraph-unknown',
  'subgraph-message-not-exposed',
  'subgraph-property-not-exposed',
];
const AFTER_LOAD = [
  'node-duplicate',
  'no-extension',
  'endpoint-unknown',
  'connection-duplicate',
  'flow-duplicate',
  'result-conversion-non-cmd',
  'addon-missing',
  'msg-incompatible',
  'interface-unresolved',
  'node-property',
];

/** Found under the same rule, but no error here. */
const WARNED = { 'graph-check-extension-not-installed-1': 'the addon is a dependency, so installing mends it' };

function isRunBy(call: string, rule: string) {
  if (call === 'schema') return SCHEMA.includes(rule);
  if (call === 'flatten') return FLATTEN.includes(rule);
  return call !== 'load' || !AFTER_LOAD.includes(rule);
}

describe.skipIf(noCases)("the verdicts of TEN's own tests", () => {
  test.each([...listed('index.json'), ...listed('index-extra.json')])('$name is $expect', async (item) => {
    const { app } = await loadTarget(path.join(cases, item.entry));
    const problems = checkApp(app);
    const errors = problems.filter(({ severity }) => severity === 'error');
    if (item.name in WARNED) expect(problems).toMatchObject([{ rule: item.rule, severity: 'warning' }]);
    else if (item.expect === 'invalid') expect(errors.map(({ rule }) => rule)).toContain(item.rule);
    else expect(errors.filter(({ rule }) => isRunBy(item.call, rule))).toEqual([]);
  });

  test.each(listed('compat.json'))('$name fits: $compatible', (item) => {
    const message = (schema: any) => (schema ? readMessages({ cmd_in: [schema] })[0] : undefined);
    const misfits =
      item.scope === 'value'
        ? typeMisfits(item.source_schema, item.target_schema)
        : messageMisfits(message(item.source_schema), message(item.target_schema), readConversion(item.msg_conversion));
    expect(misfits.length === 0, JSON.stringify(misfits)).toBe(item.compatible);
  });

  test.each(listed('flatten.json'))('$name flattens as in TEN', async (item) => {
    const { app } = await loadTarget(path.join(cases, item.entry));
    const { flat, body } = app.graphs[0]!;
    const edges = [...flat.edges, ...(flat.dangling ?? [])];
    const nodeNamed = (name: string) => flat.nodes.find((node) => node.name === name);
    expect(edges.length + flat.nodes.length).toBeGreaterThan(0);
    if (item.node_count !== undefined) expect(flat.nodes).toHaveLength(item.node_count);
    for (const [name, addon] of Object.entries(item.nodes ?? {}))
      expect(nodeNamed(name)).toMatchObject(addon ? { addon } : { name });
    for (const [name, property] of Object.entries(item.node_property ?? {}))
      expect(nodeNamed(name)).toMatchObject({ property });
    for (const { from_app, from_type, ...edge } of item.edges ?? []) {
      expect(edges).toContainEqual(expect.objectContaining(edge));
      if (from_app) expect(nodeNamed(edge.from)).toMatchObject({ app: from_app });
      if (from_type) expect(body.nodes).toContainEqual(expect.objectContaining({ name: edge.from, type: from_type }));
    }
    const namesSent = (sender: string, kind: string) => [
      ...new Set(edges.filter((edge) => edge.from === sender && edge.kind === kind).map(({ name }) => name)),
    ];
    for (const [sender, kinds] of Object.entries<any>(item.flow_names ?? {})) {
      for (const kind in kinds) expect(namesSent(sender, kind).sort()).toEqual(kinds[kind]);
    }
    for (const [sender, kinds] of Object.entries<any>(item.flow_counts ?? {})) {
      for (const kind in kinds) expect(namesSent(sender, kind)).toHaveLength(kinds[kind]);
    }
    if (item.connection_count !== undefined)
      expect(new Set(edges.map(({ from }) => from)).size).toBe(item.connection_count);
    for (const { name } of item.exposed_properties ?? [])
      expect(body.exposedProperties).toContainEqual(expect.objectContaining({ name }));
    for (const sender of item.senders ?? []) expect(edges.map(({ from }) => from)).toContain(sender);
    for (const [name, matches] of Object.entries(item.selector_matches ?? {})) {
      expect(body.nodes.find((node) => node.name === name)).toMatchObject({ matches });
    }
  });
});
