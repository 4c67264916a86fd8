import { isIntegerType, isNumberType, type Spelling } from '../../../shared/check/value';
import type { Block, ValueType } from '../../../shared/model/api';
import {
  getOwn,
  isJsonObject,
  type Json,
  type JsonObject,
  type JsonPath,
  type JsonText,
} from '../../../shared/model/json';

/**
 * Python tells `1` from `1.0` and keeps 64-bit integers, which a JavaScript number does not.
 * So a number keeps the spelling that it had, unless its declared type asks for another.
 */
export function writeJson(property: JsonObject, block: Block | undefined, spelling: Spelling): JsonText {
  const write = (value: Json, type: ValueType | undefined, path: JsonPath): string => {
    if (typeof value === 'number') return writeNumber(value, type?.type ?? '', spelling(path));
    if (Array.isArray(value)) return `[${value.map((item, index) => write(item, type?.items, [...path, index]))}]`;
    if (!isJsonObject(value)) return JSON.stringify(value);
    const members = Object.entries(value).map(
      ([key, item]) => `${JSON.stringify(key)}:${write(item, getOwn(type?.properties, key), [...path, key])}`,
    );
    return `{${members}}`;
  };
  return write(property, block && { type: 'object', ...block }, []);
}

function writeNumber(value: number, type: string, written: string | undefined): string {
  const text = written !== undefined && Number(written) === value ? written : JSON.stringify(value);
  const whole = /^-?\d+$/.test(text);
  if (isIntegerType(type)) return whole || !Number.isInteger(value) ? text : BigInt(value).toString();
  return isNumberType(type) && whole ? `${text}.0` : text;
}

/** Says whether a whole number sits where a float is declared. */
export function hasWholeFloat(value: Json | undefined, type: Omit<ValueType, 'type'> & { type?: string }): boolean {
  const { items, properties } = type;
  if (Array.isArray(value)) return items !== undefined && value.some((item) => hasWholeFloat(item, items));
  if (!isJsonObject(value)) return Number.isInteger(value) && type.type?.startsWith('float') === true;
  return Object.entries(properties ?? {}).some(([key, declared]) => hasWholeFloat(getOwn(value, key), declared));
}
