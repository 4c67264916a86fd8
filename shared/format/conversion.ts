import type { Conversion, ConversionRule, PropertyConversion } from '../model/api';
import { isJsonObject, type Json, type JsonObject, type JsonPath, type JsonText } from '../model/json';
import {
  findValue,
  type PropertyTree,
  parseValue,
  stepsOf,
  type TenValue,
  VOID,
  withValue,
  writeValue,
} from './property-tree';

/** A rule's value is a JavaScript number, which cannot tell `1.0` from `1`. A rule is also written back as it is. */
const writtenValues = new WeakMap<ConversionRule, JsonText>();

/** The path that renames a message is `ten.name` today, and each earlier root key had its own. */
export function isRenamePath(path: string): boolean {
  return /^(?:_?ten|rte|_?nyra)\.name$/.test(path);
}

/** Gives the name under which the receiver sees a message. */
export function convertedName(conversion: PropertyConversion | undefined, name: string): string {
  for (const rule of conversion?.rules ?? []) {
    if (rule.conversion_mode === 'fixed_value' && isRenamePath(rule.path) && typeof rule.value === 'string') {
      return rule.value;
    }
  }
  return name;
}

export interface Convertible {
  /** A result has none. */
  name?: string;
  tree: PropertyTree;
  /** These can be copied from `ten.NAME`. */
  ownFields?: PropertyTree;
}

/** Converts a message, or with `conversion.result` its reply, which always keeps its own fields. */
export function convertProperties({ rules, keep_original }: PropertyConversion, original: Convertible): Convertible {
  if (!rules) return original;
  let { name } = original;
  let tree: PropertyTree = keep_original || name === undefined ? original.tree : new Map();
  for (const rule of rules) {
    const value = valueFor(rule, original);
    const steps = stepsOf(rule.path) ?? [];
    if (!isRenamePath(rule.path)) tree = steps[0] === 'ten' ? tree : withValue(tree, steps, value);
    else if (name !== undefined) {
      // A conversion that fails lets the message through as it was.
      if (typeof value !== 'string') return original;
      name = value;
    }
  }
  return { name, tree };
}

function valueFor(rule: ConversionRule, { tree, ownFields = new Map() }: Convertible): TenValue {
  if (rule.conversion_mode === 'fixed_value') return parseValue(writtenValues.get(rule) ?? JSON.stringify(rule.value));
  const steps = stepsOf(rule.original_path) ?? [];
  const found = steps[0] === 'ten' ? findValue(ownFields, steps.slice(1)) : findValue(tree, steps);
  return found === undefined ? VOID : found;
}

/** Shows what a conversion makes of a message, or of a result if the name is empty. A field for which it finds nothing is null. */
export function applyConversion(
  conversion: PropertyConversion | undefined,
  message: { name: string; property: JsonObject },
): { name: string; property: JsonObject } {
  try {
    const original = {
      name: message.name || undefined,
      tree: parseValue(JSON.stringify(message.property)) as PropertyTree,
    };
    const { name = message.name, tree } = convertProperties(conversion ?? {}, original);
    return { name, property: JSON.parse(writeValue(tree)) };
  } catch {
    // TEN could not hold the sample, or a path has a wild index.
    return message;
  }
}

/** Reads a `msg_conversion` without its malformed rules, which the checker reports. */
export function readConversion(
  value: Json | undefined,
  spelling?: (path: JsonPath) => JsonText | undefined,
): Conversion | undefined {
  if (!isJsonObject(value)) return undefined;
  const conversion: Conversion = readPropertyConversion(value, spelling);
  if (isJsonObject(value.result)) {
    conversion.result = readPropertyConversion(value.result, (path) => spelling?.(['result', ...path]));
  }
  return conversion;
}

function readPropertyConversion(
  { type, rules, keep_original }: JsonObject,
  spelling?: (path: JsonPath) => JsonText | undefined,
): PropertyConversion {
  for (const [index, rule] of (Array.isArray(rules) ? rules : []).entries()) {
    if (!isRule(rule) || rule.conversion_mode !== 'fixed_value' || !Number.isInteger(rule.value)) continue;
    const written = spelling?.(['rules', index, 'value']);
    if (written) writtenValues.set(rule, written);
  }
  return {
    ...(type === 'per_property' && { type }),
    ...(Array.isArray(rules) && { rules: rules.filter(isRule) }),
    ...(typeof keep_original === 'boolean' && { keep_original }),
  };
}

function isRule(rule: Json): rule is ConversionRule {
  if (!isJsonObject(rule) || typeof rule.path !== 'string' || rule.path === '') return false;
  return rule.conversion_mode === 'fixed_value'
    ? ['string', 'number', 'boolean'].includes(typeof rule.value)
    : rule.conversion_mode === 'from_original' && typeof rule.original_path === 'string';
}
