import { ROOT_KEYS } from '../format/generation';
import type { App } from '../model/app';
import { PROPERTY } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, formatPath, itemsOf, type Json, type JsonPath, type JsonText } from '../model/json';
import { moveFix, type Report } from '../model/report';

const isNodeList = (value: Json | undefined): boolean =>
  itemsOf(value).some((item) => asObject(item)?.addon !== undefined);

/** Looks as deep as the nodes of a list of graphs lie. */
function holdsNodes(value: Json | undefined, depth = 4): boolean {
  if (typeof value !== 'object' || value === null || depth === 0) return false;
  return isNodeList(asObject(value)?.nodes) || Object.values(value).some((inner) => holdsNodes(inner, depth - 1));
}

/** Gives what makes a list of graphs out of such a list, one of its items, or a graph's body. */
function asList(value: Json): ((text: JsonText) => JsonText) | undefined {
  const isItem = (item: Json): boolean => asObject(item)?.name !== undefined && asObject(item)?.graph !== undefined;
  if (Array.isArray(value)) return value.every(isItem) ? (text) => text : undefined;
  if (isItem(value)) return (text) => `[${text}]`;
  return isNodeList(asObject(value)?.nodes)
    ? (text) => `[{"name": "main", "auto_start": true, "graph": ${text}}]`
    : undefined;
}

/** TEN ignores a key that it does not know here, so the app starts without the graph and without a word. */
export function checkMisplacedGraphs({ snapshot, generation: { rootKey }, graphs }: App, report: Report): void {
  const membersOf = (path: JsonPath): [string, Json][] =>
    Object.entries(asObject(valueIn(snapshot, PROPERTY, path)) ?? {});
  const check = (holder: JsonPath, key: string, value: Json): void => {
    if (key === 'nodes' ? !isNodeList(value) : !holdsNodes(value)) return;
    const path = [...holder, key];
    const message = `TEN reads graphs only from "${rootKey}.predefined_graphs", so it never loads what "${formatPath(path)}" holds. Move each graph into that list, with a "name".`;
    const place = { file: PROPERTY, path };
    const list = { file: PROPERTY, path: [rootKey, 'predefined_graphs'] };
    const wrap = rootKey === 'ten' && valueIn(snapshot, list.file, list.path) === undefined ? asList(value) : undefined;
    const fixes = wrap && moveFix('Move it there', snapshot, place, list, wrap);
    report('graph-misplaced', place, message, { atKey: true, fixes });
  };
  for (const [key, value] of membersOf([rootKey])) if (key !== 'predefined_graphs') check([rootKey], key, value);
  for (const [key, value] of membersOf([])) {
    // An app may keep graphs among its own properties, for its code to start.
    const isOwn = graphs.length > 0 && key !== 'predefined_graphs';
    if (!isOwn && !ROOT_KEYS.some((root) => root === key)) check([], key, value);
  }
}
