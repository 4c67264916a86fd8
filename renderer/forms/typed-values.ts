import { checkType } from '../../shared/check/value';
import type { JsonText } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import { parsePlaceholder } from '../../shared/model/placeholders';
import { translate } from '../ui/i18n/messages';
import type { FormField } from './fields';

/** Turns a typed number into JSON, spelt as it was typed wherever JSON allows that. */
export function numberText(typed: string): JsonText | undefined {
  const text = typed
    .trim()
    .replace(/^\+/, '')
    .replace(/^(-?)\./, '$10.');
  return /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(text) && Number.isFinite(Number(text)) ? text : undefined;
}

export function isJsonText(text: string): boolean {
  const { value, errors } = parseDocument(text);
  return value !== undefined && errors.length === 0;
}

/** Says why `text` does not suit the field's declared type. */
export function typeFault({ key, declared }: FormField, text: JsonText | undefined): string | undefined {
  const value = text === undefined ? undefined : parseDocument(text).value;
  if (!declared || value === undefined) return undefined;
  const [fault] = checkType(value, declared, (path) => (path.length === 0 ? text : undefined));
  return fault && `${[key, ...fault.path].join('.')} ${translate(fault.reason)}`;
}

/**
 * Chooses the variable for a field's secret: the one that it already names, or else one that has no value yet. That is
 * the addon's own choice where it has one, as `ELEVENLABS_TTS_KEY`, or a name made from the addon's.
 */
export function variableFor(field: FormField, addon: string, taken: readonly string[]): string {
  const named = parsePlaceholder(field.value);
  if (named) return named.variable;
  const usual = [parseDocument(field.fallback ?? '').value, ...field.suggestions.map(({ value }) => value)]
    .map((value) => parsePlaceholder(value)?.variable)
    .find(Boolean);
  const base =
    usual ??
    `${addon.replace(/_(?:python|nodejs|go|cpp)$/, '')}_${field.key}`
      .replace(/([a-z])([A-Z])/g, '$1_$2')
      .replace(/\W+/g, '_')
      .toUpperCase();
  let name = base;
  for (let suffix = 2; taken.includes(name); suffix++) name = `${base}_${suffix}`;
  return name;
}
