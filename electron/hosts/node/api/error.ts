export enum TenErrorCode {
  ErrorCodeGeneric = 1,
  ErrorCodeInvalidJSON = 2,
  ErrorCodeInvalidArgument = 3,
  ErrorCodeInvalidType = 4,
  ErrorCodeInvalidGraph = 5,
  ErrorCodeTenIsClosed = 6,
  ErrorCodeMsgNotConnected = 7,
  ErrorCodeTimeout = 8,
}

// TEN gives these two codes as well, though its enum has no names for them.
export const NO_CODE: number = 0;
export const NOT_FOUND: number = 100_000;

export class TenError {
  constructor(
    readonly errorCode: TenErrorCode,
    readonly errorMessage: string | undefined,
  ) {}
}

export type Failure = TenError | undefined;

/** Getters never throw: on failure they give an empty value with the error. */
export type Got<T> = [T, Failure];
