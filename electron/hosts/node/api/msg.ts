import { types } from 'node:util';
import { findValue, type PropertyTree, stepsOf } from '../../../../shared/format/property-tree';
import type { WireMessage } from '../../protocol';
import { abort, asText, ofType } from './abort';
import { type Failure, type Got, NO_CODE, TenError, TenErrorCode } from './error';
import { asJson, type Found, Properties, parseJson } from './properties';

export class Loc {
  appUri?: string;
  graphId?: string;
  extensionName?: string;

  constructor({ appUri, graphId, extensionName }: Partial<Loc> = {}) {
    this.appUri = appUri;
    this.graphId = graphId;
    this.extensionName = extensionName;
  }
}

/** The key of what the host knows of a message, which is no part of the extension's API. */
export const STATE = Symbol('state');
export const OWN_FIELDS = Symbol('own fields');

export interface MsgState extends Pick<WireMessage, 'kind' | 'name' | 'dests' | 'destGraphs'> {
  properties: Properties;
  buffer: ArrayBuffer;
  locks: number;
  source?: Loc;
  /** The runner knows a received command and its results by this number. */
  ref?: number;
}

export class Msg {
  readonly [STATE]: MsgState;

  protected constructor(kind: WireMessage['kind'], name: string) {
    this[STATE] = { kind, name: asText(name), properties: new Properties(), buffer: new ArrayBuffer(0), locks: 0 };
  }

  getName(): string {
    return this[STATE].name;
  }

  getSource(): Loc {
    return new Loc(this[STATE].source);
  }

  setDests(dests: Partial<Loc>[]): Failure {
    const given = (part?: string): boolean => part !== undefined && asText(part) !== undefined;
    if (dests.some((dest) => !given(dest.appUri) || (given(dest.extensionName) && !given(dest.graphId)))) {
      const message = 'A destination needs an appUri, and a graphId beside an extensionName. Both may be "".';
      return new TenError(TenErrorCode.ErrorCodeInvalidArgument, message);
    }
    this[STATE].dests = dests.length > 0 ? dests.map((dest) => dest.extensionName ?? '') : undefined;
    this[STATE].destGraphs = dests.length > 0 ? dests.map((dest) => dest.graphId ?? null) : undefined;
    return undefined;
  }

  setPropertyFromJson(path: string, jsonStr: string): Failure {
    return put(this, path, parseJson(jsonStr));
  }

  getPropertyToJson(path: string): Got<string> {
    return asJson(find(this, path), path);
  }

  /** The number is a float to TEN, even if it is whole. */
  setPropertyNumber(path: string, value: number): Failure {
    return put(this, path, ofType('number', value));
  }

  /** TEN reads only a float in this way, and gives an error for an integer. */
  getPropertyNumber(path: string): Got<number> {
    return typed<number>(this, path, 0, TenErrorCode.ErrorCodeGeneric);
  }

  setPropertyString(path: string, value: string): Failure {
    return put(this, path, asText(value));
  }

  getPropertyString(path: string): Got<string> {
    return typed<string>(this, path, '', NO_CODE);
  }

  setPropertyBool(path: string, value: boolean): Failure {
    return put(this, path, ofType('boolean', value));
  }

  getPropertyBool(path: string): Got<boolean> {
    return typed<boolean>(this, path, false, TenErrorCode.ErrorCodeGeneric);
  }

  setPropertyBuf(path: string, value: ArrayBuffer): Failure {
    return put(this, path, new Uint8Array(arrayBuffer(value)).slice());
  }

  getPropertyBuf(path: string): Got<ArrayBuffer> {
    const found = find(this, path);
    if (found instanceof Uint8Array) return [copyOf(found), undefined];
    return [
      copyOf(new Uint8Array()),
      found instanceof TenError ? found : new TenError(NO_CODE, `"${path}" is no buf.`),
    ];
  }

  [OWN_FIELDS](): PropertyTree {
    return new Map();
  }
}

function find(msg: Msg, path: string): Found {
  const steps = stepsOf(asText(path));
  if (steps?.[0] !== 'ten') return msg[STATE].properties.find(asText(path));
  return findValue(msg[OWN_FIELDS](), steps.slice(1)) ?? new TenError(NO_CODE, `"${path}" cannot be read.`);
}

function typed<T extends string | number | boolean>(msg: Msg, path: string, empty: T, code: number): Got<T> {
  const found = find(msg, path);
  if (typeof found === typeof empty) return [found as T, undefined];
  const wanted = typeof empty === 'number' ? 'float' : typeof empty;
  return [empty, found instanceof TenError ? found : new TenError(code, `"${path}" is no ${wanted}.`)];
}

/** What is set under `ten` never becomes a property. An error as the value is handed back. */
function put({ [STATE]: state }: Msg, path: string, value: Found): Failure {
  const steps = stepsOf(asText(path)) ?? [];
  if (value instanceof TenError) return value;
  if (steps[0] !== 'ten') state.properties.set(asText(path), value);
  else if (steps.includes('name') && state.kind !== 'video_frame' && !state.name.startsWith('ten:')) {
    if (typeof value !== 'string') return new TenError(NO_CODE, 'The name of a message must be a string.');
    state.name = value;
  }
  return undefined;
}

function arrayBuffer(value: ArrayBuffer): ArrayBuffer {
  return types.isArrayBuffer(value) ? value : abort('An argument that must be an ArrayBuffer is something else.');
}

/** TEN's types promise an `ArrayBuffer`, but its getters give a `Buffer` with memory of its own. */
function copyOf(bytes: Uint8Array): ArrayBuffer {
  return Buffer.from(new Uint8Array(bytes).buffer) as unknown as ArrayBuffer;
}

export class BufferMsg extends Msg {
  allocBuf(size: number): void {
    const bytes = ofType('number', size) >>> 0;
    if (bytes === 0 && this[STATE].kind !== 'data') abort('A frame was given a buffer of no bytes.');
    this[STATE].buffer = new ArrayBuffer(bytes);
  }

  lockBuf(): ArrayBuffer {
    if (this[STATE].buffer.byteLength === 0) abort(`${this.getName()} has no buffer to lock.`);
    this[STATE].locks++;
    return this[STATE].buffer;
  }

  unlockBuf(buf: ArrayBuffer): void {
    if (buf !== this[STATE].buffer || this[STATE].locks === 0) abort('unlockBuf takes the buffer that lockBuf gave.');
    this[STATE].locks--;
  }

  getBuf(): ArrayBuffer {
    return copyOf(new Uint8Array(this[STATE].buffer));
  }
}

export class Data extends BufferMsg {
  static Create(name: string): Data {
    return new Data('data', name);
  }
}
