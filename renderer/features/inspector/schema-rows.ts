import { isIntegerType, isNumberType } from '../../../shared/check/value';
import type { Block, ValueType } from '../../../shared/model/api';
import { formatPath, getOwn, type Json, type JsonObject, type JsonPath } from '../../../shared/model/json';

export interface SchemaCell {
  /** The type is absent for a name that is required but not declared. */
  type?: string;
  required: boolean;
}

export interface SchemaRow {
  /** The field is spelt as a misfit names it. */
  field: string;
  label: string;
  depth: number;
  sender?: SchemaCell;
  receiver?: SchemaCell;
}

type Holder = Partial<Pick<ValueType, 'properties' | 'required' | 'items'>> | undefined;

function typeLabel({ type, items }: ValueType): string {
  return items ? `${typeLabel(items)}[]` : type;
}

function cellOf(holder: Holder, key: string): SchemaCell | undefined {
  const type = getOwn(holder?.properties, key);
  const required = holder?.required?.includes(key) ?? false;
  return type || required ? { type: type && typeLabel(type), required } : undefined;
}

/** Matches the fields of two schemas by name, at every depth. */
export function schemaRows(sender: Holder, receiver: Holder, path: JsonPath = [], depth = 0): SchemaRow[] {
  if (sender?.items || receiver?.items) return schemaRows(sender?.items, receiver?.items, [...path, 0], depth);
  const keys = [sender, receiver].flatMap((side) => [
    ...Object.keys(side?.properties ?? {}),
    ...(side?.required ?? []),
  ]);
  return [...new Set(keys)].flatMap((key) => [
    {
      field: formatPath([...path, key]),
      label: key,
      depth,
      sender: cellOf(sender, key),
      receiver: cellOf(receiver, key),
    },
    ...schemaRows(getOwn(sender?.properties, key), getOwn(receiver?.properties, key), [...path, key], depth + 1),
  ]);
}

export function sampleValue(type: ValueType, name: string): Json {
  if (type.type === 'object') return sampleOf(type);
  if (type.type === 'array') return type.items ? [sampleValue(type.items, name)] : [];
  if (isNumberType(type.type)) return isIntegerType(type.type) ? 1 : 0.5;
  return type.type === 'bool' ? true : `some ${name}`;
}

/** Makes up a payload with every declared field. */
export function sampleOf(block: Partial<Block> | undefined): JsonObject {
  return Object.fromEntries(
    Object.entries(block?.properties ?? {}).map(([name, type]) => [name, sampleValue(type, name)]),
  );
}
