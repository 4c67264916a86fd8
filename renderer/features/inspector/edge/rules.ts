import { typeMisfits } from '../../../../shared/check/compatibility';
import type { Block, Conversion, ConversionRule, PropertyConversion } from '../../../../shared/model/api';
import { getOwn } from '../../../../shared/model/json';
import { parseDocument } from '../../../../shared/model/json-text/document';
import { sampleValue } from '../schema-rows';

type Fixed = string | number | boolean;

export const RULE_PATH = /^[A-Za-z_]\w*(\[\d+\])*(\.[A-Za-z_]\w*(\[\d+\])*)*$/;

/** `5` and `true` are read as JSON. Anything else is text, with or without quotes. */
export function parseFixed(text: string): Fixed {
  const { value, errors } = parseDocument(text);
  return errors.length === 0 && value !== undefined && typeof value !== 'object' ? value : text;
}

export function formatFixed(value: Fixed): string {
  return typeof value === 'string' && parseFixed(value) === value ? value : JSON.stringify(value);
}

/**
 * Guesses the next rule. It fills the field that the receiver most needs, from a field of the sender that fits and is
 * always there, or else with a fixed value of the right type.
 */
export function suggestRule(
  given: Block | undefined,
  taken: Block | undefined,
  rules: ConversionRule[],
): ConversionRule {
  const unfilled = (name: string): boolean => !rules.some(({ path }) => path === name);
  const offered = (name: string) => getOwn(given?.properties, name);
  const wanted = Object.entries(taken?.properties ?? {});
  const candidates = [
    ...(taken?.required ?? []).filter((name) => !given?.required.includes(name)),
    ...wanted.filter(([name, type]) => typeMisfits(offered(name) ?? type, type).length > 0).map(([name]) => name),
    ...wanted.map(([name]) => name).filter((name) => !offered(name)),
  ];
  const path = candidates.find(unfilled) ?? 'field';
  const type = getOwn(taken?.properties, path);
  const source = given?.required.find((name) => {
    const own = offered(name);
    return own && type && !getOwn(taken?.properties, name) && typeMisfits(own, type).length === 0;
  });
  if (source) return { path, conversion_mode: 'from_original', original_path: source };
  const sample = type && sampleValue(type, path);
  return { path, conversion_mode: 'fixed_value', value: typeof sample === 'number' || sample === true ? sample : '' };
}

/** Builds one direction of a conversion as TEN wants it written. Without rules there is none. */
export function withRules(
  half: PropertyConversion | undefined,
  rules: ConversionRule[],
): PropertyConversion | undefined {
  if (rules.length === 0) return undefined;
  // A first rule should add to the message, not empty it.
  const keep = half?.rules?.length ? half.keep_original : true;
  return { type: 'per_property', ...(keep !== undefined && { keep_original: keep }), rules };
}

/**
 * TEN's schema insists on rules for the message even when only the result is converted, so that case gets a rule
 * that gives the message the name it already has.
 */
export function joinHalves(
  message: PropertyConversion | undefined,
  result: PropertyConversion | undefined,
  sameName: ConversionRule,
): Conversion | undefined {
  return result ? { ...(message ?? withRules(undefined, [sameName])), result } : message;
}
