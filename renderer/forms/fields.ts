import type { Node } from 'jsonc-parser';
import { isNumberType } from '../../shared/check/value';
import type { Block, ValueType } from '../../shared/model/api';
import { asObject, getOwn, isJsonObject, type Json, type JsonText } from '../../shared/model/json';
import { childNode, nodeValue, parseDocument } from '../../shared/model/json-text/document';
import { isSecretKey, looksLikeSecret, maskSecrets } from '../../shared/model/secrets';

export const FIELD_KINDS = ['string', 'number', 'bool', 'json', 'object'] as const;
export type FieldKind = (typeof FIELD_KINDS)[number];

/** A hint is a value seen elsewhere: in a test configuration, or on another node with the same addon. */
export interface Hint {
  source: string;
  value: Json;
}

export interface FormField {
  key: string;
  path: string[];
  kind: FieldKind;
  declared?: ValueType;
  required: boolean;
  /** The node's own value and the addon's default are each kept as they are spelt. */
  own?: JsonText;
  fallback?: JsonText;
  /** This is the value in effect: the node's own, or else the default. */
  value?: Json;
  secret: boolean;
  /** This says where the key was seen, if only a hint knows of it. */
  hintedBy?: string;
  /** The form offers these other values. None of them is a secret. */
  suggestions: Hint[];
  children: FormField[];
}

export interface FormSources {
  schema?: Block;
  own: JsonText;
  defaults?: JsonText;
  hints?: Hint[];
  /** The user has named these keys but not yet given them a value. */
  added?: { path: string[]; kind: FieldKind }[];
}

interface Level {
  path: string[];
  declared?: ValueType;
  own?: Node;
  fallback?: Node;
  hints: Hint[];
}

/** Makes one field for each key that the schema, the node, its defaults or the hints know of. */
export function formFields({ schema, own, defaults = '{}', hints = [], added = [] }: FormSources): FormField[] {
  const spelling = (text: string, node?: Node): JsonText | undefined =>
    node && text.slice(node.offset, node.offset + node.length);

  function fieldsOf(level: Level): FormField[] {
    const addedHere = added.filter(({ path }) => JSON.stringify(path.slice(0, -1)) === JSON.stringify(level.path));
    const required = level.declared?.required ?? [];
    const known = new Set([
      ...keysOf(level.own),
      ...keysOf(level.fallback),
      ...required,
      ...Object.keys(level.declared?.properties ?? {}),
      ...addedHere.flatMap(({ path }) => path.slice(-1)),
    ]);
    const hinted = level.hints.flatMap(({ value }) => Object.keys(asObject(value) ?? {}));

    return [...new Set([...known, ...hinted])].map((key) => {
      const inner = descend(level, key);
      const { path, declared } = inner;
      const node = inner.own ?? inner.fallback;
      const value = node && nodeValue(node);
      const chosen = addedHere.find((field) => field.path.at(-1) === key)?.kind;
      const kind = kindOf(declared, value, chosen ?? (inner.hints[0] ? kindOfValue(inner.hints[0].value) : 'string'));
      return {
        key,
        path,
        kind,
        declared,
        required: required.includes(key),
        own: spelling(own, inner.own),
        fallback: spelling(defaults, inner.fallback),
        value,
        secret: kind === 'string' && (path.some(isSecretKey) || looksLikeSecret(String(value))),
        hintedBy: known.has(key) ? undefined : inner.hints[0]?.source,
        suggestions: kind === 'object' ? [] : suggestionsFor(inner, kind, value),
        children: kind === 'object' ? fieldsOf(inner) : [],
      };
    });
  }

  return fieldsOf({
    path: [],
    declared: schema && { type: 'object', ...schema },
    own: parseDocument(own).tree,
    fallback: parseDocument(defaults).tree,
    hints,
  });
}

function descend({ path, declared, own, fallback, hints }: Level, key: string): Level {
  return {
    path: [...path, key],
    declared: getOwn(declared?.properties, key),
    own: childNode(own, key),
    fallback: childNode(fallback, key),
    hints: hints.flatMap(({ source, value }) => {
      const inner = getOwn(asObject(value), key);
      return inner === undefined || inner === null ? [] : [{ source, value: inner }];
    }),
  };
}

function keysOf(node: Node | undefined): string[] {
  return node?.type === 'object' ? (node.children ?? []).map((member) => member.children?.[0]?.value) : [];
}

function kindOfValue(value: Json): FieldKind {
  if (isJsonObject(value)) return 'object';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return 'number';
  return typeof value === 'boolean' ? 'bool' : 'json';
}

/** The schema decides, so that retyping a value of the wrong type mends it. */
function kindOf(declared: ValueType | undefined, value: Json | undefined, otherwise: FieldKind): FieldKind {
  const written = value === undefined ? undefined : kindOfValue(value);
  if (!declared) return written ?? otherwise;
  const { type } = declared;
  const kind = isNumberType(type) ? 'number' : (FIELD_KINDS.find((candidate) => candidate === type) ?? 'json');
  const structured = written === 'object' || written === 'json' || kind === 'object';
  return written && written !== kind && structured ? 'json' : kind;
}

function suggestionsFor({ path, hints }: Level, kind: FieldKind, current: Json | undefined): Hint[] {
  const seen = new Set([JSON.stringify(current), '""']);
  return hints.filter(({ value }) => {
    const text = JSON.stringify(value);
    if (seen.has(text) || kindOfValue(value) !== kind || holdsSecret(value, path)) return false;
    return seen.add(text);
  });
}

export function holdsSecret(value: Json, path: string[]): boolean {
  return JSON.stringify(maskSecrets(value, path)) !== JSON.stringify(value);
}

/** Keeps the fields whose name holds `query`, with the groups that lead to them. */
export function filterFields(fields: FormField[], query: string): FormField[] {
  const wanted = query.trim().toLowerCase();
  return fields.flatMap((field) => {
    if (field.key.toLowerCase().includes(wanted)) return [field];
    const children = filterFields(field.children, query);
    return children.length > 0 ? [{ ...field, children }] : [];
  });
}

export function countFields(fields: FormField[]): number {
  return fields.reduce((sum, field) => sum + 1 + countFields(field.children), 0);
}
