import type { JsonText } from '../../shared/model/json';
import type { FieldKind, FormField } from './fields';

/** Every row of one form shares this. */
export interface Form {
  /** The settings belong to this addon. A message's payload has none, and so has no defaults and no variables. */
  addon?: string;
  /** Only the keys that the schema names are allowed at the top. */
  closed?: boolean;
  idOf(path: string[]): string;
  /** Without `value`, the key is removed. */
  set(path: string[], value?: JsonText): void;
  add(path: string[], kind: FieldKind): void;
  showSource?(path: string[]): void;
}

export interface FieldProps {
  field: FormField;
  form: Form;
}
