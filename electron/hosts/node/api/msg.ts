import type { WireMessage } from '../../protocol';
import { type Failure, type Got, TenError, TenErrorCode } from './error';
import { Properties } from './properties';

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

export interface MsgState extends Pick<WireMessage, 'kind' | 'name' | 'dests'> {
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
    this[STATE] = { kind, name, properties: new Properties(), buffer: new ArrayBuffer(0), locks: 0 };
  }

  getName(): string {
    return this[STATE].name;
  }

  getSource(): Loc {
    return new Loc(this[STATE].source);
  }

  setDests(dests: Partial<Loc>[]): Failure {
    const unset = (part?: string): boolean => typeof part !== 'string';
    if (dests.some((dest) => unset(dest.appUri) || (dest.extensionName && unset(dest.graphId)))) {
      const message = 'A destination needs an appUri, and a graphId beside an extensionName. Both may be "".';
      return new TenError(TenErrorCode.ErrorCodeInvalidArgument, message);
    }
    this[STATE].dests = dests.length > 0 ? dests.map((dest) => dest.extensionName ?? '') : undefined;
    return undefined;
  }

  setPropertyFromJson(path: string, jsonStr: string): Failure {
    return this[STATE].properties.setJson(path, jsonStr);
  }

  getPropertyToJson(path: string): Got<string> {
    return this[STATE].properties.getJson(path);
  }

  setPropertyNumber(path: string, value: number): Failure {
    return this[STATE].properties.set(path, value);
  }

  getPropertyNumber(path: string): Got<number> {
    return this[STATE].properties.get<number>(path, 0);
  }

  setPropertyString(path: string, value: string): Failure {
    return this[STATE].properties.set(path, value);
  }

  getPropertyString(path: string): Got<string> {
    return this[STATE].properties.get<string>(path, '');
  }

  setPropertyBool(path: string, value: boolean): Failure {
    return this[STATE].properties.set(path, value);
  }

  getPropertyBool(path: string): Got<boolean> {
    return this[STATE].properties.get<boolean>(path, false);
  }

  setPropertyBuf(path: string, value: ArrayBuffer): Failure {
    return this[STATE].properties.setBuf(path, value);
  }

  getPropertyBuf(path: string): Got<ArrayBuffer> {
    return this[STATE].properties.getBuf(path);
  }
}

export class BufferMsg extends Msg {
  allocBuf(size: number): void {
    this[STATE].buffer = new ArrayBuffer(size);
  }

  lockBuf(): ArrayBuffer {
    this[STATE].locks++;
    return this[STATE].buffer;
  }

  unlockBuf(buf: ArrayBuffer): void {
    if (buf !== this[STATE].buffer || this[STATE].locks === 0) {
      throw new Error('unlockBuf takes the buffer that lockBuf gave.');
    }
    this[STATE].locks--;
  }

  getBuf(): ArrayBuffer {
    return this[STATE].buffer.slice(0);
  }
}

export class Data extends BufferMsg {
  static Create(name: string): Data {
    return new Data('data', name);
  }
}
