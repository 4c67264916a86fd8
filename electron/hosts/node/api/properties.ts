import { errorMessage } from '../../../../shared/model/errors';
import { isJsonObject, type Json, type JsonObject, type JsonText } from '../../../../shared/model/json';
import { type Failure, type Got, TenError, TenErrorCode } from './error';

type Container = Record<string | number, Json | undefined>;

function steps(path: string): (string | number)[] {
  return [...(path ?? '').matchAll(/\[(\d+)\]|[^.[\]]+/g)].map(([key, index]) => (index ? Number(index) : key));
}

function holds(value: unknown, step: string | number): value is Container {
  return typeof step === 'number' ? Array.isArray(value) : isJsonObject(value);
}

function missing(path: string): TenError {
  return new TenError(TenErrorCode.ErrorCodeGeneric, `There is no property at "${path}".`);
}

/** Holds the properties of a message or an extension. Text that nobody changes is passed on as it came. */
export class Properties {
  private parsed?: JsonObject;

  constructor(
    private unchanged: JsonText | undefined = '{}',
    readonly bufs = new Map<string, Uint8Array>(),
  ) {}

  get json(): JsonText {
    return this.unchanged ?? JSON.stringify(this.parsed);
  }

  private get root(): JsonObject {
    this.parsed ??= JSON.parse(this.json) as JsonObject;
    return this.parsed;
  }

  find(path: string): Json | undefined {
    let value: Json | undefined = this.root;
    for (const step of steps(path)) value = holds(value, step) && Object.hasOwn(value, step) ? value[step] : undefined;
    return value;
  }

  /** `empty` gives the type that is wanted. */
  get<T extends string | number | boolean>(path: string, empty: T): Got<T> {
    const value = this.find(path);
    if (typeof value === typeof empty) return [value as T, undefined];
    if (value === undefined) return [empty, missing(path)];
    return [empty, new TenError(TenErrorCode.ErrorCodeInvalidType, `"${path}" is not a ${typeof empty}.`)];
  }

  getJson(path: string): Got<string> {
    if (!path) return [this.json, undefined];
    const value = this.find(path);
    return value === undefined ? ['', missing(path)] : [JSON.stringify(value), undefined];
  }

  getBuf(path: string): Got<ArrayBuffer> {
    const bytes = this.bufs.get(path);
    return bytes ? [new Uint8Array(bytes).buffer, undefined] : [new ArrayBuffer(0), missing(path)];
  }

  set(path: string, value: Json): Failure {
    const route = steps(path);
    if (route.includes('__proto__') || typeof route[0] === 'number' || (route.length === 0 && !isJsonObject(value))) {
      return new TenError(TenErrorCode.ErrorCodeInvalidArgument, `That value cannot be set at "${path}".`);
    }
    if (route.length === 0) {
      this.parsed = value as JsonObject;
      this.bufs.clear();
    }
    let parent: Container = this.root;
    for (const [index, step] of route.entries()) {
      const next = route[index + 1];
      if (next === undefined) parent[step] = value;
      else if (!Object.hasOwn(parent, step) || !holds(parent[step], next)) {
        parent[step] = typeof next === 'number' ? [] : {};
      }
      parent = parent[step] as Container;
    }
    this.bufs.delete(path);
    this.unchanged = undefined;
    return undefined;
  }

  setJson(path: string, json: JsonText): Failure {
    try {
      const failure = this.set(path, JSON.parse(json));
      if (!failure && !path) this.unchanged = json;
      return failure;
    } catch (error) {
      return new TenError(TenErrorCode.ErrorCodeInvalidJSON, errorMessage(error));
    }
  }

  setBuf(path: string, value: ArrayBuffer): Failure {
    const failure = this.set(path, null);
    if (!failure) this.bufs.set(path, new Uint8Array(value).slice());
    return failure;
  }
}
