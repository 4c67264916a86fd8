import { type ReactNode, useRef } from 'react';
import type { Block } from '../../shared/model/api';
import { asObject, getOwn, type Json, type JsonObject, setOwn } from '../../shared/model/json';
import { PropertyForm } from './property-form';
import { useAddonForm } from './use-addon-form';

interface ValueFormProps {
  /** The schema defaults to that of `addon`. */
  schema?: Block;
  value: JsonObject;
  onChange(value: JsonObject): void;
  /** Give it when `value` is an addon's settings: its defaults and hints then show, and typed keys go to `.env`. */
  addon?: string;
}

/** Edits any JSON object: the keys that the schema declares, and others by name. */
export function ValueForm({ schema, value, onChange, addon }: ValueFormProps): ReactNode {
  const known = useAddonForm(addon);
  // A secret's placeholder is set once `.env` is written, and other fields may have changed by then.
  const latest = useRef(value);
  latest.current = value;
  return (
    <PropertyForm
      key={addon}
      {...known}
      schema={schema ?? known.schema}
      addon={addon}
      own={JSON.stringify(value, null, 2)}
      set={(path, text) => onChange(withValue(latest.current, path, text === undefined ? undefined : JSON.parse(text)))}
    />
  );
}

function withValue(object: JsonObject, [key = '', ...rest]: string[], value: Json | undefined): JsonObject {
  const copy = { ...object };
  const inner = rest.length > 0 ? withValue(asObject(getOwn(object, key)) ?? {}, rest, value) : value;
  if (inner === undefined) delete copy[key];
  else setOwn(copy, key, inner);
  return copy;
}
