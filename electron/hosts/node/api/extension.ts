import type { Cmd } from './cmd';
import type { AudioFrame, VideoFrame } from './media';
import type { Data } from './msg';
import type { TenEnv } from './ten-env';

/** The host calls these hooks on an extension or a tester. Each does nothing until it is overridden. */
export class Hooks<Env> {
  async onConfigure(_env: Env): Promise<void> {}
  async onInit(_env: Env): Promise<void> {}
  async onStart(_env: Env): Promise<void> {}
  async onStop(_env: Env): Promise<void> {}
  async onDeinit(_env: Env): Promise<void> {}
  async onCmd(_env: Env, _cmd: Cmd): Promise<void> {}
  async onData(_env: Env, _data: Data): Promise<void> {}
  async onAudioFrame(_env: Env, _frame: AudioFrame): Promise<void> {}
  async onVideoFrame(_env: Env, _frame: VideoFrame): Promise<void> {}
}

export abstract class Extension extends Hooks<TenEnv> {
  constructor(_name: string) {
    super();
  }
}

export abstract class Addon {
  abstract onCreateInstance(tenEnv: TenEnv, instanceName: string): Promise<Extension>;
}
