import type { Conversion, ConversionRule, PropertyConversion } from '../model/api';
import {
  asObject,
  getOwn,
  isJsonObject,
  itemsOf,
  type Json,
  type JsonObject,
  type JsonPath,
  parsePath,
  setOwn,
  valueAt,
} from '../model/json';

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

/** Converts a message, or with `conversion.result` its reply. The original is left as it is. */
export function applyConversion(
  conversion: PropertyConversion | undefined,
  message: { name: string; property: JsonObject },
): { name: string; property: JsonObject } {
  if (!conversion?.rules) return { name: message.name, property: message.property };
  let name = message.name;
  let property: Json = conversion.keep_original ? message.property : {};
  for (const rule of conversion.rules) {
    const value =
      rule.conversion_mode === 'fixed_value' ? rule.value : valueAt(message.property, parsePath(rule.original_path));
    if (value === undefined) continue;
    if (!isRenamePath(rule.path)) property = withValue(property, parsePath(rule.path), value);
    else if (typeof value === 'string') name = value;
  }
  return { name, property: asObject(property) ?? {} };
}

const MAX_ARRAY_GAP = 10_000;

function withValue(holder: Json | undefined, [step, ...rest]: JsonPath, value: Json): Json {
  if (step === undefined) return value;
  if (typeof step === 'string') {
    const object = { ...asObject(holder) };
    setOwn(object, step, withValue(getOwn(object, step), rest, value));
    return object;
  }
  const items = [...itemsOf(holder)];
  if (step > items.length + MAX_ARRAY_GAP) return items;
  while (items.length < step) items.push(null);
  items[step] = withValue(items[step], rest, value);
  return items;
}

/** Reads a `msg_conversion` without its malformed rules, which the checker reports. */
export function readConversion(value: Json | undefined): Conversion | undefined {
  if (!isJsonObject(value)) return undefined;
  const conversion: Conversion = readPropertyConversion(value);
  if (isJsonObject(value.result)) conversion.result = readPropertyConversion(value.result);
  return conversion;
}

function readPropertyConversion({ type, rules, keep_original }: JsonObject): PropertyConversion {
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
