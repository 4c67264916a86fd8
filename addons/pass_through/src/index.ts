import {
  Addon,
  type AudioFrame,
  Cmd,
  CmdResult,
  Data,
  Extension,
  RegisterAddonAsExtension,
  StatusCode,
  type TenEnv,
} from 'ten-runtime-nodejs';

class PassThrough extends Extension {
  private midLine = false;
  /** Text waits for the flush before it, and must keep its order meanwhile. */
  private passing: Promise<unknown> = Promise.resolve();

  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    await env.returnResult(CmdResult.Create(StatusCode.OK, cmd));
  }

  override async onData(env: TenEnv, data: Data): Promise<void> {
    if (data.getName() !== 'text_data') return;
    const [json] = data.getPropertyToJson('');
    const begins = !this.midLine;
    this.midLine = JSON.parse(json).is_final !== true;
    this.passing = this.passing.then(async () => {
      if (begins) await env.sendCmd(Cmd.Create('flush'));
      const copy = Data.Create('text_data');
      copy.setPropertyFromJson('', json);
      await env.sendData(copy);
    });
    await this.passing;
  }

  override async onAudioFrame(env: TenEnv, frame: AudioFrame): Promise<void> {
    await env.sendAudioFrame(frame);
  }
}

@RegisterAddonAsExtension('pass_through')
export class PassThroughAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new PassThrough(name);
  }
}
