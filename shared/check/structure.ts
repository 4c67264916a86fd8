import { FLOW_KEYS } from '../format/generation';
import type { App, ExtensionNode, GraphBody, Place } from '../model/app';
import { valueIn } from '../model/files';
import { asObject, asString, isJsonObject, itemsOf, type Json, type JsonObject } from '../model/json';
import { inside, type Report, removeFix, setFix, UPGRADE_FIX } from '../model/report';

const NO_APP =
  'TEN refuses "localhost" as an app. Give the app\'s full URI, or remove every "app" in a single-app graph.';

/** The rules about how one body is written. */
export function checkStructure(app: App, body: GraphBody, isRoot: boolean, report: Report): void {
  const extensions = body.nodes.filter((node) => node.type === 'extension');
  const apps = checkNodeApps(extensions, report);
  const connections = itemsOf(valueIn(app.snapshot, body.place.file, [...body.place.path, 'connections']));
  const owners = new Set<string>();
  /** TEN merges repeated owners and flows as soon as any flow has a `source`. */
  const unlessMerged: Parameters<Report>[] = [];
  const recent = new Map<string, Place>();
  let appOfNode: Map<string, string | undefined> | undefined;

  function checkEndpointApp(item: JsonObject, place: Place): void {
    if (item.app === 'localhost')
      report('app-localhost', inside(place, 'app'), NO_APP, {
        fixes: [removeFix('Remove "app"', inside(place, 'app'))],
      });
    else if (typeof item.extension !== 'string' || extensions.length === 0) return;
    else if (apps === 'all' && item.app === undefined) {
      appOfNode ??= new Map(extensions.map((node) => [node.name, node.app]));
      const uri = appOfNode.get(item.extension);
      report(
        'app-missing',
        inside(place, 'extension'),
        `The nodes have an "app", so this use of "${item.extension}" needs one too. Add it.`,
        {
          fixes: uri ? [setFix(`Set "app" to "${uri}"`, inside(place, 'app'), uri)] : undefined,
        },
      );
    } else if (apps === 'none' && item.app !== undefined) {
      const at = inside(place, 'app');
      report('app-unexpected', at, 'No node has an "app", so no connection may have one. Remove it.', {
        fixes: [removeFix('Remove "app"', at)],
      });
    }
  }

  function checkFlows(flows: Json | undefined, key: string, listPlace: Place): void {
    const names = new Set<string>();
    for (const [index, flow] of itemsOf(flows).entries()) {
      if (!isJsonObject(flow)) continue;
      const place = inside(listPlace, index);
      if (itemsOf(flow.source).length > 0 && !recent.has('source')) recent.set('source', inside(place, 'source'));
      if (flow.names !== undefined && !recent.has('names')) recent.set('names', inside(place, 'names'));
      for (const name of flow.name === undefined ? itemsOf(flow.names) : [flow.name, ...itemsOf(flow.names)]) {
        if (typeof name !== 'string') continue;
        if (names.has(name)) {
          const message = `This connection lists the ${key} "${name}" twice. Merge the two flows into one with all their destinations.`;
          unlessMerged.push(['flow-duplicate', inside(place, flow.name === name ? 'name' : 'names'), message]);
        }
        names.add(name);
      }
      for (const [position, dest] of itemsOf(flow.dest).entries()) {
        if (!isJsonObject(dest) || (apps !== 'all' && dest.app === undefined && dest.msg_conversion === undefined))
          continue;
        const destPlace = inside(place, 'dest', position);
        checkEndpointApp(dest, destPlace);
        if (isJsonObject(dest.msg_conversion))
          checkConversion(dest.msg_conversion, key, inside(destPlace, 'msg_conversion'), report);
      }
    }
  }

  for (const [index, connection] of connections.entries()) {
    if (!isJsonObject(connection)) continue;
    const place = inside(body.place, 'connections', index);
    checkEndpointApp(connection, place);
    if (typeof connection.extension === 'string') {
      const owner = `${asString(connection.app)}\n${asString(connection.extension_group)}\n${connection.extension}`;
      if (owners.has(owner)) {
        const message = `"${connection.extension}" owns two connections. Move these flows into the first one.`;
        unlessMerged.push([
          'connection-duplicate',
          inside(place, 'extension'),
          message,
          { node: connection.extension },
        ]);
      }
      owners.add(owner);
    }
    for (const key in connection) if (FLOW_KEYS.has(key)) checkFlows(connection[key], key, inside(place, key));
  }
  if (!recent.has('source')) for (const problem of unlessMerged) report(...problem);

  const selector = body.nodes.find((node) => node.type === 'selector');
  if (selector) recent.set('selector', inside(selector.place, 'type'));
  for (const [construct, place] of recent) {
    if (!isRoot) {
      const message = `TEN expands "${construct}" in a root graph only, so this subgraph will not run as it is drawn. Write each wire with "name" and "dest".`;
      report('subgraph-unexpanded', place, message, { atKey: construct !== 'selector' });
    } else if (!app.generation.nestedGraphs) {
      const message = `The TEN releases that read this file's format do not know "${construct}". Upgrade the app to the current format.`;
      report('old-generation', place, message, { severity: 'warning', fixes: [UPGRADE_FIX] });
    }
  }
}

function checkNodeApps(extensions: ExtensionNode[], report: Report): 'all' | 'none' | 'mixed' {
  const placed = extensions.filter((node) => node.app !== undefined);
  for (const node of placed) {
    const at = inside(node.place, 'app');
    const details = { node: node.id, fixes: [removeFix('Remove "app"', at)] };
    if (node.app === 'localhost') report('app-localhost', at, NO_APP, details);
    if (node.app === '')
      report('app-empty', at, `The app of "${node.name}" is empty. Give the app's URI, or remove the key.`, details);
  }
  if (placed.length === 0) return 'none';
  if (placed.length === extensions.length) return 'all';
  for (const node of extensions.filter(({ app }) => app === undefined)) {
    const message = `"${node.name}" has no "app", but "${placed[0]?.name}" has. Give every extension an "app", or none.`;
    report('app-mixed', inside(node.place, 'name'), message, { node: node.id });
  }
  return 'mixed';
}

function checkConversion(conversion: JsonObject, kind: string, place: Place, report: Report): void {
  const result = asObject(conversion.result);
  if (conversion.rules !== undefined || !result) checkRules(conversion, place, report);
  if (!result) return;
  const at = inside(place, 'result');
  checkRules(result, at, report);
  if (kind === 'cmd') return;
  report(
    'result-conversion-non-cmd',
    at,
    `Only a command has a reply to convert, and this is ${kind}. Remove "result".`,
    {
      atKey: true,
      fixes: [removeFix('Remove "result"', at)],
    },
  );
}

function checkRules({ rules }: JsonObject, place: Place, report: Report): void {
  if (itemsOf(rules).length === 0) {
    report(
      'conversion-rule',
      inside(place, 'rules'),
      'The conversion has no rules. Add one, or remove the conversion.',
      {
        fixes: [removeFix('Remove the conversion', place)],
      },
    );
  }
  for (const [index, item] of itemsOf(rules).entries()) {
    const rule = asObject(item) ?? {};
    const operand =
      rule.conversion_mode === 'fixed_value'
        ? 'value'
        : rule.conversion_mode === 'from_original'
          ? 'original_path'
          : undefined;
    const lacking = !asString(rule.path)
      ? '"path"'
      : !operand
        ? '"conversion_mode" of fixed_value or from_original'
        : (rule[operand] ?? null) === null
          ? `"${operand}"`
          : undefined;
    if (lacking)
      report(
        'conversion-rule',
        inside(place, 'rules', index),
        `This rule has no ${lacking}. Add one, or remove the rule.`,
      );
  }
}
