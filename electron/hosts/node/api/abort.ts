import { cString } from '../../../../shared/format/property-tree';
import { ENDS_THE_APP } from '../../protocol';

/** The host process adds a listener that ends it, so that no `catch` in an extension can pass over the fault. */
export const abortListeners: ((error: Error) => void)[] = [];

/** Does what is done where TEN's runtime fails an assertion. */
export function abort(cause: string): never {
  const error = new Error(`${cause} ${ENDS_THE_APP}`);
  for (const listener of abortListeners) listener(error);
  throw error;
}

/** TEN's binding converts no argument. */
export function ofType<T>(type: 'string' | 'number' | 'boolean', value: T): T {
  const given = value === null ? 'null' : typeof value;
  return given === type ? value : abort(`An argument that must be a ${type} is of the type ${given}.`);
}

export function asText(value: string): string {
  return cString(ofType('string', value)).replace(/\p{Surrogate}/gu, '\ufffd');
}

/** The fraction and the high bits are lost. */
export function asInt32(value: number): number {
  return ofType('number', value) | 0;
}

export function asInt64(value: number): number {
  return Number.isFinite(ofType('number', value)) ? Math.trunc(value) : 0;
}
