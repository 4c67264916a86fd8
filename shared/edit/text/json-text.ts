import { getNodeValue, type Node } from 'jsonc-parser';
import type { TextEdit } from '../../model/edit';
import { UserError } from '../../model/errors';
import { type JsonPath, type JsonText, jsonEqual } from '../../model/json';
import { childNode, nodeAt, parseDocument } from '../../model/json-text/document';
import { maskSecrets } from '../../model/secrets';
import { applyTextEdits } from '../apply';
import { insertAboveEdit, insertEdits, spreads } from './insert';
import { removeEdits } from './remove';
import { arrayText, hasLineBreak, indentAt, layOut, objectText, parseValue, sourceOf, styleOf } from './style';

// Each function takes a JSON text and returns it with one change, and with every other character as it was.

function find(text: string, path: JsonPath): Node | undefined {
  return nodeAt(parseDocument(text), path);
}

function keyOf(member: Node): string {
  return member.children?.[0]?.value;
}

function replacement(text: string, node: Node, json: JsonText): TextEdit {
  const indent = spreads(text, node) ? indentAt(text, node.offset) : undefined;
  return { offset: node.offset, length: node.length, text: layOut(json, styleOf(text), indent) };
}

function wrap(json: JsonText, path: JsonPath): JsonText {
  return path.reduceRight<JsonText>((inner, step) => {
    if (typeof step === 'string') return objectText({ [step]: inner });
    if (step > 0) throw new UserError(`There is no list here yet, so its first item is [0], not [${step}].`);
    return arrayText([inner]);
  }, json);
}

/** Says whether a member has a line to itself, and a literal secret on it. */
function isSecretLine(text: string, member: Node): boolean {
  const value = member.children?.[1];
  const startsLine = /\n[ \t]*$/.test(text.slice(Math.max(0, member.offset - 200), member.offset));
  if (!value || !startsLine || hasLineBreak(sourceOf(text, member))) return false;
  const written = { [keyOf(member)]: getNodeValue(value) };
  return !jsonEqual(maskSecrets(written), written);
}

/** Sets a value, making the objects and lists on the way to it. A new key goes last, or after the key `after`. */
export function setAt(text: string, path: JsonPath, json: JsonText, after?: string): string {
  let node = parseDocument(text).tree;
  if (!node) return `${layOut(wrap(json, path), styleOf(text), '')}\n`;
  for (const [depth, step] of path.entries()) {
    const child = childNode(node, step);
    if (child) {
      node = child;
      continue;
    }
    const size = node.children?.length ?? 0;
    const holder = depth > 0 ? `"${path[depth - 1]}"` : 'The root';
    if (node.type !== (typeof step === 'string' ? 'object' : 'array')) {
      const wanted = typeof step === 'string' ? 'an object' : 'a list';
      throw new UserError(`${holder} is not ${wanted}, so it cannot hold ${JSON.stringify(step)}.`);
    }
    if (typeof step === 'number' && step !== size)
      throw new UserError(`${holder} has ${size} items, so there is no [${step}].`);
    const entry = { key: typeof step === 'string' ? step : undefined, json: wrap(json, path.slice(depth + 1)) };
    // A comma after a secret would put its line into the patch, which could then be neither shown nor applied.
    const last = node.type === 'object' && after === undefined ? node.children?.at(-1) : undefined;
    if (last && isSecretLine(text, last)) return applyTextEdits(text, [insertAboveEdit(text, last, entry)]);
    const position = after === undefined ? -1 : node.children?.findLastIndex((member) => keyOf(member) === after);
    return applyTextEdits(text, insertEdits(text, node, [entry], position));
  }
  return applyTextEdits(text, [replacement(text, node, json)]);
}

function replaceTokens(text: string, strings: [JsonPath, string][], tokenOf: (node: Node) => Node | undefined): string {
  const document = parseDocument(text);
  const edits = new Map<Node, TextEdit>();
  for (const [path, string] of strings) {
    const node = nodeAt(document, path);
    const token = node && tokenOf(node);
    if (token) edits.set(token, { offset: token.offset, length: token.length, text: JSON.stringify(string) });
  }
  return applyTextEdits(text, [...edits.values()]);
}

/** Sets many values that exist, in one pass. */
export function replaceStrings(text: string, strings: [JsonPath, string][]): string {
  return replaceTokens(text, strings, (node) => node);
}

export function renameKeys(text: string, keys: [JsonPath, string][]): string {
  return replaceTokens(text, keys, (node) => node.parent?.children?.[0]);
}

/** Adds items to a list, which is made if need be: at its end, or after the index `after`. */
export function appendAt(text: string, path: JsonPath, items: JsonText[], after?: number): string {
  if (items.length === 0) return text;
  const list = find(text, path);
  if (!list) return setAt(text, path, arrayText(items));
  if (list.type !== 'array') throw new UserError(`"${path.at(-1)}" is not a list. Mend it in the source first.`);
  return applyTextEdits(
    text,
    insertEdits(
      text,
      list,
      items.map((json) => ({ json })),
      after,
    ),
  );
}

/** Removes values. A key that is written twice goes altogether, or its earlier value would come to light. */
export function removeAt(text: string, paths: readonly JsonPath[]): string {
  const document = parseDocument(text);
  const gone = new Set<Node>();
  for (const path of paths) {
    const node = nodeAt(document, path);
    if (node?.parent?.type === 'array') gone.add(node);
    else for (const member of node?.parent?.parent?.children ?? []) if (keyOf(member) === path.at(-1)) gone.add(member);
  }
  const goes = (node: Node | undefined): boolean => !!node && (gone.has(node) || goes(node.parent));
  const containers = new Set([...gone].flatMap(({ parent }) => (parent && !goes(parent) ? [parent] : [])));
  return applyTextEdits(
    text,
    [...containers].flatMap((container) => removeEdits(text, container, gone)),
  );
}

/**
 * Makes the value at `path` equal `json` by changing only the parts that differ. A value that has been through
 * JavaScript has lost the spelling of its numbers; with `numbers: 'value'`, an equal number keeps the file's spelling.
 */
export function updateAt(
  text: string,
  path: JsonPath,
  json: JsonText,
  numbers: 'spelling' | 'value' = 'spelling',
): string {
  const wanted = parseValue(json);
  const present = find(text, path);
  if (present?.type !== wanted.type) return setAt(text, path, json);
  if (!wanted.children) {
    const bySpelling = wanted.type === 'number' && numbers === 'spelling';
    const same = bySpelling ? sourceOf(text, present) === sourceOf(json, wanted) : present.value === wanted.value;
    return same ? text : setAt(text, path, json);
  }
  const stepsOf = (node: Node): (string | number)[] =>
    (node.children ?? []).map((child, index) => (node.type === 'object' ? keyOf(child) : index));
  let result = text;
  for (const step of stepsOf(wanted)) {
    result = updateAt(result, [...path, step], sourceOf(json, childNode(wanted, step) as Node), numbers);
  }
  const surplus = stepsOf(present).filter((step) => !childNode(wanted, step));
  return removeAt(
    result,
    surplus.map((step) => [...path, step]),
  );
}

/** Moves some members of an object, as they are written, into a new object under `key`. */
export function nestMembers(text: string, path: JsonPath, keys: string[], key: string): string {
  const members = (find(text, path)?.children ?? []).filter((member) => keys.includes(keyOf(member)));
  const [first] = members;
  if (!first?.parent) return setAt(text, [...path, key], '{}');
  const { eol, unit, colon, space } = styleOf(text);
  const indent = indentAt(text, first.offset);
  const sources = members.map((member) => sourceOf(text, member));
  const inside = spreads(text, first)
    ? `${sources.map((source) => (eol + indent + source).replace(/\n(?![\r\n])/g, `\n${unit}`)).join(',')}${eol}${indent}`
    : sources.join(`,${space}`);
  return applyTextEdits(text, [
    { offset: first.offset, length: first.length, text: `${JSON.stringify(key)}${colon}{${inside}}` },
    ...removeEdits(text, first.parent, new Set(members.slice(1))),
  ]);
}
