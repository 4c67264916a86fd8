import { FLOW_KEYS, ROOT_KEYS } from '../../format/generation';
import type { Place } from '../../model/app';
import { asObject, asString, itemsOf } from '../../model/json';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type Endpoint, endpointsIn, flowsIn, objectsIn } from '../flows';
import { nestMembers } from '../text/json-text';

const OLD_ROOT_KEYS = ROOT_KEYS.filter((key) => key !== 'ten');

export function upgradeImport(draft: Draft, holder: Place): void {
  if (draft.value(inside(holder, 'source_uri')) !== undefined)
    draft.renameKeys([[inside(holder, 'source_uri'), 'import_uri']]);
}

function upgradeNodes(draft: Draft, body: Place): void {
  const nodes = objectsIn(draft.value(body), 'nodes', body);
  for (const { place, value } of nodes) {
    if (value.type === 'subgraph' && value.graph === undefined) {
      upgradeImport(draft, place);
      draft.rewrite(place.file, (text) => nestMembers(text, place.path, ['import_uri'], 'graph'));
    }
    const property = asObject(value.property) ?? {};
    const runtimeKey = OLD_ROOT_KEYS.find(
      (key) => key === draft.original.generation.rootKey && asObject(property[key]),
    );
    if (runtimeKey && property.ten === undefined) draft.renameKeys([[inside(place, 'property', runtimeKey), 'ten']]);
  }
  const groups = nodes.filter(({ value }) => value.type === 'extension_group');
  for (const { value } of groups.filter(({ value }) => value.property || value.addon !== 'default_extension_group')) {
    draft.warn(`Groups are no longer nodes, so the addon and the settings of the group "${value.name}" are dropped.`);
  }
  draft.remove(groups.map(({ place }) => place));
}

function upgradeConversion(draft: Draft, { place, value }: Endpoint): void {
  const older = itemsOf(value.cmd_conversions);
  if (older.length === 1 && asObject(older[0])?.rules && value.msg_conversion === undefined) {
    draft.set(inside(place, 'cmd_conversions'), draft.source(inside(place, 'cmd_conversions', 0)) ?? '{}');
    draft.renameKeys([[inside(place, 'cmd_conversions'), 'msg_conversion']]);
  } else if (value.cmd_conversions !== undefined) {
    draft.warn(
      `The "cmd_conversions" of a wire to "${value.extension}" has no equal today. Rewrite it as a "msg_conversion".`,
    );
  }
  for (const conversion of [inside(place, 'msg_conversion'), inside(place, 'msg_conversion', 'result')]) {
    const rules = objectsIn(draft.value(conversion), 'rules', conversion);
    const renaming = rules.filter((rule) => OLD_ROOT_KEYS.some((key) => rule.value.path === `${key}.name`));
    draft.replaceStrings(renaming.map((rule) => [inside(rule.place, 'path'), 'ten.name']));
  }
}

function upgradeEndpoints(draft: Draft, body: Place): void {
  const value = draft.value(body);
  const nodes = objectsIn(value, 'nodes', body);
  const endpoints = endpointsIn(value, body);
  const addresses = nodes
    .filter((node) => node.value.type === 'extension')
    .map((node) => `${node.value.app} ${node.value.name}`);
  if (new Set(addresses).size < addresses.length)
    draft.warn('Two nodes differ only in their group, which no longer tells them apart. Rename one.');

  for (const peer of flowsIn(value, body).flatMap(({ peers }) => peers)) upgradeConversion(draft, peer);
  draft.replaceStrings(
    endpoints.flatMap(({ place, value }): [Place, string][] => {
      const name = asString(value.extension);
      return name?.includes(':') && !name.startsWith('ten:')
        ? [[inside(place, 'extension'), name.replaceAll(':', '_')]]
        : [];
    }),
  );
  draft.remove([
    ...endpoints.filter(({ value }) => 'extension_group' in value).map(({ place }) => inside(place, 'extension_group')),
    ...[...nodes, ...endpoints]
      .filter(({ value }) => value.app === 'localhost')
      .map(({ place }) => inside(place, 'app')),
  ]);
  draft.renameKeys(
    objectsIn(value, 'connections', body).flatMap(({ place, value }) =>
      [...FLOW_KEYS]
        .filter(([key, kind]) => key in value && !(kind in value))
        .map(([key, kind]): [Place, string] => [inside(place, key), kind]),
    ),
  );
}

export function upgradeBody(draft: Draft, body: Place): void {
  upgradeImport(draft, body);
  upgradeNodes(draft, body);
  upgradeEndpoints(draft, body);
}
