import { isRenamePath } from '../format/conversion';
import type { Block, Conversion, MessageSchema, PropertyConversion, ValueType } from '../model/api';
import { formatPath, getOwn, type JsonPath, parsePath } from '../model/json';
import { MAX_NESTING } from '../model/limits';
import { isIntegerType, isNumberType } from './value';

export interface Misfit {
  /** A path such as `metadata.turn_id`. Fields of a command's reply start with `result.`. */
  field: string;
  /** Reads on from the field's name: "is string, but the receiver takes int64". */
  reason: string;
}

/** Gives what keeps a value of type `given` from being accepted as `taken`. */
export function typeMisfits(given: ValueType, taken: ValueType, path: JsonPath = [], isReply = false): Misfit[] {
  const misfit = (at: JsonPath, reason: string): Misfit => ({ field: formatPath(at), reason });
  const fitsAsNumber =
    isNumberType(taken.type) && (isIntegerType(given.type) || (isNumberType(given.type) && !isIntegerType(taken.type)));
  if (fitsAsNumber) return [];
  if (given.type !== taken.type)
    return [misfit(path, `is ${given.type}, but the ${isReply ? 'sender' : 'receiver'} takes ${taken.type}`)];
  if (given.items && taken.items) return typeMisfits(given.items, taken.items, [...path, 0], isReply);
  const misfits = Object.entries(taken.properties ?? {}).flatMap(([name, type]) => {
    const offered = getOwn(given.properties, name);
    return offered ? typeMisfits(offered, type, [...path, name], isReply) : [];
  });
  for (const name of taken.required ?? []) {
    if (given.required?.includes(name)) continue;
    const state = getOwn(given.properties, name) ? 'is optional' : 'is not sent';
    misfits.push(misfit([...path, name], `${state}, but the ${isReply ? 'sender' : 'receiver'} requires it`));
  }
  return misfits;
}

const asType = (block: Block | undefined): ValueType => ({ type: 'object', properties: {}, required: [], ...block });

function withoutRequired({ required: _, properties, items, ...type }: ValueType): ValueType {
  const fields = Object.entries(properties ?? {}).map(([name, field]) => [name, withoutRequired(field)]);
  return { ...type, properties: Object.fromEntries(fields), items: items && withoutRequired(items) };
}

/** A side that does not declare the message accepts anything, and so does one that declares no result. */
export function messageMisfits(
  sender: MessageSchema | undefined,
  receiver: MessageSchema | undefined,
  conversion?: Conversion,
): Misfit[] {
  const compare = (
    given?: Block,
    taken?: Block,
    by?: PropertyConversion,
    path: JsonPath = [],
    isReply = false,
  ): Misfit[] => {
    // What an undeclared message brings along is unknown, so only a conversion that drops it all can be judged in full.
    if (!taken || (!given && !by?.rules)) return [];
    const expected = given || !by?.keep_original ? asType(taken) : withoutRequired(asType(taken));
    const misfits: Misfit[] = [];
    // TEN takes on trust the fields that a converted reply keeps.
    const kept = asType(isReply ? taken : given);
    const type = by?.rules ? convertType(asType(given), kept, by, path, misfits) : asType(given);
    return [...misfits, ...typeMisfits(type, expected, path, isReply)];
  };
  return [
    ...compare(sender?.property, receiver?.property, conversion),
    ...compare(receiver?.result, sender?.result, conversion?.result, ['result'], true),
  ];
}

/** The type of a message after a conversion. */
function convertType(
  original: ValueType,
  kept: ValueType,
  conversion: PropertyConversion,
  base: JsonPath,
  misfits: Misfit[],
): ValueType {
  let converted = conversion.keep_original ? kept : asType(undefined);
  for (const rule of conversion.rules ?? []) {
    if (isRenamePath(rule.path)) continue;
    const path = parsePath(rule.path).slice(0, MAX_NESTING);
    const fixed = rule.conversion_mode === 'fixed_value';
    const type = fixed ? literalType(rule.value) : typeAt(original, parsePath(rule.original_path));
    if (!type) continue;
    const next = withType(converted, path, type);
    if (!next) {
      const reason = 'cannot be set, because the path runs through a value of another type';
      misfits.push({ field: formatPath([...base, ...path]), reason });
      continue;
    }
    const certain =
      path.length === 1 && (fixed || [original, kept].some(({ required }) => required?.includes(rule.original_path)));
    converted = certain ? { ...next, required: [...(next.required ?? []), rule.path] } : next;
  }
  return converted;
}

function literalType(value: string | number | boolean): ValueType {
  if (typeof value !== 'number') return { type: typeof value === 'string' ? 'string' : 'bool' };
  return { type: !Number.isInteger(value) ? 'float64' : value < 0 ? 'int64' : 'uint64' };
}

function typeAt(root: ValueType, path: JsonPath): ValueType | undefined {
  let type: ValueType | undefined = root;
  for (const step of path) type = typeof step === 'number' ? type?.items : getOwn(type?.properties, step);
  return type;
}

function withType(holder: ValueType | undefined, [step, ...rest]: JsonPath, type: ValueType): ValueType | undefined {
  if (step === undefined) return type;
  const kind = typeof step === 'number' ? 'array' : 'object';
  if (holder && holder.type !== kind) return undefined;
  const child = withType(holder && typeAt(holder, [step]), rest, type);
  if (!child) return undefined;
  return kind === 'array'
    ? { ...holder, type: kind, items: child }
    : { ...holder, type: kind, properties: { ...holder?.properties, [step]: child } };
}
