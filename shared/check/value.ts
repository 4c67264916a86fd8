import type { Block, ValueType } from '../model/api';
import { getOwn, isJsonObject, type Json, type JsonObject, type JsonPath } from '../model/json';
import { parsePlaceholder } from '../model/placeholders';

export interface ValueFault {
  path: JsonPath;
  /** Goes after the field's name, and says how to fix it. It never quotes a string, which may be a secret. */
  reason: string;
  /** The key is required and absent. */
  missing?: boolean;
}

export const IS_REQUIRED = 'is required. Give it a value.';

/** This says how the number at a path is written. Without it `3.0` passes for an integer, which it is not to TEN. */
export type Spelling = (path: JsonPath) => string | undefined;

/** Judges settings or a payload as TEN does: undeclared keys are free, and nothing is coerced. */
export function checkValue(value: JsonObject, block: Block, spelling?: Spelling): ValueFault[] {
  return checkType(value, { type: 'object', ...block }, spelling);
}

export function checkType(value: Json, type: ValueType, spelling?: Spelling, path: JsonPath = []): ValueFault[] {
  if (type.type === 'object' && isJsonObject(value)) {
    const absent = (type.required ?? []).filter((key) => !Object.hasOwn(value, key));
    return [
      ...absent.map((key) => ({ path: [...path, key], reason: IS_REQUIRED, missing: true })),
      ...Object.entries(value).flatMap(([key, item]) => {
        const declared = getOwn(type.properties, key);
        return declared ? checkType(item, declared, spelling, [...path, key]) : [];
      }),
    ];
  }
  if (type.type === 'array' && Array.isArray(value)) {
    const { items } = type;
    return items ? value.flatMap((item, index) => checkType(item, items, spelling, [...path, index])) : [];
  }
  const reason =
    typeof value === 'number' && isNumberType(type.type)
      ? numberFault(value, type.type, spelling?.(path))
      : kindFault(value, type.type);
  return reason ? [{ path, reason }] : [];
}

export function isIntegerType(type: string): boolean {
  return /^u?int(?:8|16|32|64)$/.test(type);
}

export function isNumberType(type: string): boolean {
  return isIntegerType(type) || type === 'float32' || type === 'float64';
}

const FLOAT32_MAX = 3.4028234663852886e38;

function numberFault(value: number, type: string, written: string | undefined): string | undefined {
  const literal = written ?? (Number.isInteger(value) ? BigInt(value).toString() : String(value));
  const integer = /^-?\d+$/.test(literal) ? BigInt(literal) : undefined;
  if (!isIntegerType(type)) {
    const single = type === 'float32';
    if (Math.abs(value) > (single ? FLOAT32_MAX : Number.MAX_VALUE)) {
      return `is too large for ${type}. Use a smaller number.`;
    }
    const lossy = written && integer !== undefined && BigInt(single ? Math.fround(value) : value) !== integer;
    return lossy ? `is an integer that ${type} cannot hold exactly. Write it as ${literal}.0.` : undefined;
  }
  if (integer === undefined) {
    return `must be a whole number (${type}), but ${literal} is a float. Write it without a point or an exponent.`;
  }
  const bits = BigInt(type.replace(/\D/g, ''));
  const [min, max] = type.startsWith('u') ? [0n, 2n ** bits - 1n] : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
  return integer < min || integer > max ? `is out of range for ${type}. Use ${min} to ${max}.` : undefined;
}

const EXPECTED: Record<string, string> = {
  string: 'a string',
  bool: 'true or false',
  array: 'an array',
  object: 'an object',
};

function kindFault(value: Json, type: string): string | undefined {
  if (type === 'buf' || type === 'ptr') return `is a ${type}, which JSON cannot express. Remove it.`;
  const expected = isNumberType(type) ? `a number (${type})` : getOwn(EXPECTED, type);
  if (!expected || typeof value === (type === 'bool' ? 'boolean' : type === 'string' ? 'string' : '')) return undefined;
  if (parsePlaceholder(value)) {
    return `must be ${expected}, but a placeholder always gives a string. Write the value itself.`;
  }
  return `must be ${expected}, but is ${describeKind(value)}. Change the value, as TEN converts nothing.`;
}

function describeKind(value: Json): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'object') return 'an object';
  return typeof value === 'boolean' ? 'a boolean' : `a ${typeof value === 'number' ? 'number' : 'string'}`;
}
