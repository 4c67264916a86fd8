import { type Got, TenError, TenErrorCode } from './error';

export enum ValueType {
  INVALID = 0,
  NULL = 1,
  BOOLEAN = 2,
  NUMBER = 3,
  STRING = 4,
  BYTES = 5,
  ARRAY = 6,
  OBJECT = 7,
  JSON_STRING = 8,
}

/** The structured fields of a log line. */
export class Value {
  private constructor(
    private readonly type: ValueType,
    private readonly content: unknown,
  ) {}

  static fromBoolean = (value: boolean): Value => new Value(ValueType.BOOLEAN, value);
  static fromNumber = (value: number): Value => new Value(ValueType.NUMBER, value);
  static fromString = (value: string): Value => new Value(ValueType.STRING, value);
  static fromBuf = (value: ArrayBuffer): Value => new Value(ValueType.BYTES, value);
  static fromArray = (value: Value[]): Value => new Value(ValueType.ARRAY, value);
  static fromObject = (value: Record<string, Value>): Value => new Value(ValueType.OBJECT, value);
  static fromJsonString = (value: string): Value => new Value(ValueType.JSON_STRING, value);

  static fromNative(value: unknown): Value {
    if (typeof value === 'number') return Value.fromNumber(value);
    if (typeof value === 'boolean') return Value.fromBoolean(value);
    if (typeof value !== 'object' || value === null) return Value.fromString(`${value}`);
    if (value instanceof Value) return value;
    if (value instanceof ArrayBuffer) return Value.fromBuf(value);
    if (Array.isArray(value)) return Value.fromArray(value.map(Value.fromNative));
    return Value.fromObject(Object.fromEntries(Object.entries(value).map(([k, v]) => [k, Value.fromNative(v)])));
  }

  getType = (): ValueType => this.type;
  getBoolean = (): Got<boolean> => this.read(ValueType.BOOLEAN, false);
  getNumber = (): Got<number> => this.read(ValueType.NUMBER, 0);
  getString = (): Got<string> => this.read(ValueType.STRING, '');
  getBuf = (): Got<ArrayBuffer> => this.read(ValueType.BYTES, new ArrayBuffer(0));
  getArray = (): Got<Value[]> => this.read(ValueType.ARRAY, []);
  getObject = (): Got<Record<string, Value>> => this.read(ValueType.OBJECT, {});
  getJsonString = (): Got<string> => this.read(ValueType.JSON_STRING, '');

  toJSON(): unknown {
    return this.content instanceof ArrayBuffer ? `<${this.content.byteLength} bytes>` : this.content;
  }

  private read<T>(type: ValueType, empty: T): Got<T> {
    if (type === this.type) return [this.content as T, undefined];
    const message = `Asked for ${ValueType[type]}, but this value holds ${ValueType[this.type]}.`;
    return [empty, new TenError(TenErrorCode.ErrorCodeInvalidType, message)];
  }
}
