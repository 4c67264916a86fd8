import { ROOT_KEYS } from '../format/generation';
import type { App } from '../model/app';
import { PROPERTY } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, formatPath, itemsOf, type Json, type JsonPath } from '../model/json';
import type { Report } from '../model/report';

const isNodeList = (value: Json | undefined): boolean =>
  itemsOf(value).some((item) => asObject(item)?.addon !== undefined);

/** Looks as deep as the nodes of a list of graphs lie. */
function holdsNodes(value: Json | undefined, depth = 4): boolean {
  if (typeof value !== 'object' || value === null || depth === 0) return false;
  return isNodeList(asObject(value)?.nodes) || Object.values(value).some((inner) => holdsNodes(inner, depth - 1));
}

/** TEN ignores a key that it does not know here, so the app starts without the graph and without a word. */
export function checkMisplacedGraphs({ snapshot, generation: { rootKey }, graphs }: App, report: Report): void {
  const membersOf = (path: JsonPath): [string, Json][] =>
    Object.entries(asObject(valueIn(snapshot, PROPERTY, path)) ?? {});
  const check = (holder: JsonPath, key: string, value: Json): void => {
    if (key === 'nodes' ? !isNodeList(value) : !holdsNodes(value)) return;
    const path = [...holder, key];
    const message = `TEN reads graphs only from "${rootKey}.predefined_graphs", so it never loads what "${formatPath(path)}" holds. Move each graph into that list, with a "name".`;
    report('graph-misplaced', { file: PROPERTY, path }, message, { atKey: true });
  };
  for (const [key, value] of membersOf([rootKey])) if (key !== 'predefined_graphs') check([rootKey], key, value);
  for (const [key, value] of membersOf([])) {
    // An app may keep graphs among its own properties, for its code to start.
    const isOwn = graphs.length > 0 && key !== 'predefined_graphs';
    if (!isOwn && !ROOT_KEYS.some((root) => root === key)) check([], key, value);
  }
}
