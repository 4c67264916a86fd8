// An addon gets these exports when it imports `ten-runtime-nodejs`.

export { AddonManager, RegisterAddonAsExtension } from './addon-manager';
export { App } from './app';
export { DefaultLogOption, LogLevel, type LogOption, type SendOptions } from './base-env';
export { Cmd, CmdResult, StartGraphCmd, StatusCode, StopGraphCmd, TriggerLifeCycleCmd } from './cmd';
export { TenError, TenErrorCode } from './error';
export { Addon, Extension } from './extension';
export { AudioFrame, AudioFrameDataFmt, PixelFmt, VideoFrame } from './media';
export { Data, Loc, Msg } from './msg';
export { TenEnv } from './ten-env';
export { ExtensionTester, TenEnvTester } from './tester';
export { Value, ValueType } from './value';
