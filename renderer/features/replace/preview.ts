import { fitEdge } from '../../../shared/check/fit';
import { edited } from '../../../shared/edit/edited';
import { findMessage } from '../../../shared/model/api';
import { type App, type Edge, type ExtensionNode, findBody, type GraphRef } from '../../../shared/model/app';
import { forEachLeaf, formatPath, type JsonObject, valueAt } from '../../../shared/model/json';
import { maskSecrets } from '../../../shared/model/secrets';
import { settingsOf } from '../../../shared/model/settings';

export interface WireVerdict {
  edge: Edge;
  /** The old addon declares this message and the new one does not. */
  undeclared: boolean;
  misfits: { field: string; reason: string }[];
}

export interface SettingChange {
  key: string;
  before?: string;
  after?: string;
}

export function breaks({ undeclared, misfits }: WireVerdict): boolean {
  return undeclared || misfits.length > 0;
}

/** Judges how each of a node's connections would fare with another addon. Those that break come first. */
export function judgeWires(app: App, ref: GraphRef, node: ExtensionNode, addon: string): WireVerdict[] {
  const after = edited(app, [{ op: 'replace-node', in: ref, node: node.id, addon }]);
  const body = findBody(after, ref);
  if (!body) return [];
  // The old addon's own routes go with its code.
  const edges = (findBody(app, ref)?.edges ?? []).filter(
    ({ from, to, inferred }) => to === node.id || (from === node.id && !inferred),
  );
  const verdicts = edges.map((edge): WireVerdict => {
    const direction = edge.to === node.id ? 'in' : 'out';
    const renamed = edge.conversion?.rules?.some(({ path }) => /^_?(ten|rte|nyra)\.name$/.test(path));
    const declares = (name: string): boolean =>
      !!findMessage(app.addons.get(name)?.api, direction, edge.kind, edge.name);
    const undeclared = !(renamed && direction === 'in') && declares(node.addon) && !declares(addon);
    return { edge, undeclared, misfits: fitEdge(after, body, edge).misfits };
  });
  return verdicts.sort((a, b) => Number(breaks(b)) - Number(breaks(a)));
}

function shownSettings(
  app: App,
  { addon, property }: { addon: string; property: JsonObject },
): Map<string, [string, string]> {
  const settings = settingsOf(app, { addon, property });
  const masked = maskSecrets(settings);
  const shown = new Map<string, [real: string, masked: string]>();
  forEachLeaf(settings, (value, path) =>
    shown.set(formatPath(path), [JSON.stringify(value), JSON.stringify(valueAt(masked, path))]),
  );
  return shown;
}

/** Compares the settings that the node would read before and after, with defaults included and secrets masked. */
export function diffSettings(
  app: App,
  from: { addon: string; property: JsonObject },
  to: { addon: string; property: JsonObject },
): SettingChange[] {
  const [before, after] = [shownSettings(app, from), shownSettings(app, to)];
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((key) => before.get(key)?.[0] !== after.get(key)?.[0])
    .sort()
    .map((key) => ({ key, before: before.get(key)?.[1], after: after.get(key)?.[1] }));
}
