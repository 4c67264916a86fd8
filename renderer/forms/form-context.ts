import type { JsonText } from '../../shared/model/json';
import type { FieldKind, FormField } from './fields';

/** What every row of one form shares. */
export interface Form {
  /** Whose settings these are. Absent for a message's payload, which has no defaults and no variables. */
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
