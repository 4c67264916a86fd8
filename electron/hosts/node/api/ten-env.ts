import { parseValue, type TenValue, writeValue } from '../../../../shared/format/property-tree';
import { abort, asText, ofType } from './abort';
import { BaseEnv } from './base-env';
import { type Failure, type Got, NO_CODE, TenError, TenErrorCode } from './error';
import { failureOf } from './link';
import { asJson, type Found, parseJson } from './properties';

/** TEN's types promise a value, but where these getters fail there is none. */
const NOTHING = undefined as never;

function hasNull(value: TenValue): boolean {
  return value === null || ((value instanceof Map || Array.isArray(value)) && [...value.values()].some(hasNull));
}

export class TenEnv extends BaseEnv {
  /** Changes take turns, and a read waits for those before it. */
  private changes: Promise<unknown> = Promise.resolve();

  async isPropertyExist(path: string): Promise<boolean> {
    return !((await this.find(path)) instanceof TenError);
  }

  async getPropertyToJson(path: string): Promise<Got<string>> {
    const found = await this.find(path);
    return found instanceof TenError ? [NOTHING, found] : asJson(found, path);
  }

  /** For a value of another type TEN gives 0, and no error. */
  async getPropertyNumber(path: string): Promise<Got<number>> {
    const found = await this.find(path);
    if (found instanceof TenError) return [NOTHING, found];
    return [typeof found === 'number' || typeof found === 'bigint' ? Number(found) : 0, undefined];
  }

  async getPropertyString(path: string): Promise<Got<string>> {
    const found = await this.find(path);
    if (typeof found === 'string') return [found, undefined];
    const mistyped = new TenError(TenErrorCode.ErrorCodeInvalidType, `"${path}" is not a string.`);
    return [NOTHING, found instanceof TenError ? found : mistyped];
  }

  async setPropertyFromJson(path: string, jsonStr: string): Promise<Failure> {
    const value = parseJson(jsonStr);
    return value instanceof TenError ? value : this.change(asText(path), value);
  }

  async setPropertyNumber(path: string, value: number): Promise<Failure> {
    return this.change(asText(path), ofType('number', value));
  }

  async setPropertyString(path: string, value: string): Promise<Failure> {
    return this.change(asText(path), asText(value));
  }

  /** The last text that is given takes the place of the addon's property.json, once configuring is done. */
  async initPropertyFromJson(jsonStr: string): Promise<Failure> {
    const value = parseJson(jsonStr);
    if (!this.link.configuring) {
      return new TenError(TenErrorCode.ErrorCodeGeneric, 'Settings can be initialised only in onConfigure.');
    }
    if (!(value instanceof Map) || hasNull(value)) {
      return new TenError(NO_CODE, 'Settings must be a JSON object with no null in it.');
    }
    this.link.configured = writeValue(value);
    return undefined;
  }

  private async find(path: string): Promise<Found> {
    const text = asText(path);
    await this.changes;
    return this.link.properties.find(text);
  }

  private change(path: string, value: TenValue): Promise<Failure> {
    if (path === '') abort('A setting was changed with an empty path.');
    const { link } = this;
    const outcome = this.changes.then(async () => {
      let checked: TenValue | undefined;
      // TEN has no schema until the extension is configured.
      if (!link.configuring && (typeof value !== 'number' || Number.isFinite(value))) {
        const ack = await link.ask((id) => ({
          op: 'set-property',
          id,
          property: writeValue(new Map([[path, value]])),
        }));
        if (ack.error) return failureOf(ack);
        const adjusted = parseValue(ack.property ?? '{}');
        checked = adjusted instanceof Map ? adjusted.get(path) : undefined;
      }
      link.properties.set(path, checked ?? value);
      return undefined;
    });
    this.changes = outcome;
    return outcome;
  }
}
