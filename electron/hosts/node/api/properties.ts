import {
  findValue,
  type PropertyTree,
  parseValue,
  stepsOf,
  type TenValue,
  VOID,
  withValue,
  writeValue,
} from '../../../../shared/format/property-tree';
import { errorMessage } from '../../../../shared/model/errors';
import type { JsonText } from '../../../../shared/model/json';
import { ownBuffer, packProperties, unpackProperties, type WireProperties } from '../../body';
import { NO_BYTES } from '../../frames';
import { abort, asText } from './abort';
import { type Got, NO_CODE, NOT_FOUND, TenError, TenErrorCode } from './error';

/** What a look-up gives: the value, or why there is none. */
export type Found = TenValue | TenError;

/** Gives the error in place of the value when the text is not JSON. */
export function parseJson(json: JsonText): Found {
  const text = asText(json);
  try {
    return parseValue(text);
  } catch (error) {
    return new TenError(text ? TenErrorCode.ErrorCodeInvalidJSON : NO_CODE, errorMessage(error));
  }
}

export function asJson(found: Found, path: string): Got<string> {
  if (found instanceof TenError) return ['', found];
  const text = writeValue(found, {
    pretty: true,
    onBeyondJson(inner, value) {
      if (value instanceof Uint8Array) return;
      const cause =
        value === VOID ? 'has no value, as a conversion found nothing to copy or an array has a gap' : `is ${value}`;
      abort(`The property ${[path, inner].filter(Boolean).join('.')} cannot be read as JSON: it ${cause}.`);
    },
  });
  return [text, undefined];
}

/** Holds the properties of a message or an extension. Text that nobody looks into is passed on as it came. */
export class Properties {
  private parsed?: PropertyTree;

  constructor(
    private unchanged: WireProperties | undefined = { json: '{}' },
    private readonly body: Uint8Array = NO_BYTES,
  ) {}

  get tree(): PropertyTree {
    this.parsed ??= unpackProperties(this.unchanged ?? { json: '{}' }, this.body);
    return this.parsed;
  }

  /** Gives them as they travel, together with a message's own buffer. */
  pack(buffer: Uint8Array): { wire: WireProperties; body: Uint8Array } {
    if (!this.unchanged || ownBuffer(this.body, this.unchanged).length < this.body.length) {
      return packProperties(this.tree, buffer);
    }
    const { json, nonJson } = this.unchanged;
    return { wire: { json, nonJson }, body: buffer };
  }

  find(path: string): Found {
    const found = path === '' ? this.tree : findValue(this.tree, stepsOf(path) ?? []);
    return found === undefined ? new TenError(NOT_FOUND, `There is no property at "${path}".`) : found;
  }

  /** An empty path replaces everything, and a broken one changes nothing. */
  set(path: string, value: TenValue): void {
    if (path === '') {
      this.parsed =
        value instanceof Map ? value : abort('The properties as a whole were set to something other than an object.');
    } else {
      try {
        this.parsed = withValue(this.tree, stepsOf(path) ?? [], value);
      } catch (error) {
        abort(errorMessage(error));
      }
    }
    this.unchanged = undefined;
  }
}
