import {
  Addon,
  type Cmd,
  CmdResult,
  Extension,
  RegisterAddonAsExtension,
  StatusCode,
  type TenEnv,
} from 'ten-runtime-nodejs';

class Inert extends Extension {
  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    const result = CmdResult.Create(StatusCode.ERROR, cmd);
    result.setPropertyString('detail', `This node is an inert stand-in, which cannot serve ${cmd.getName()}.`);
    await env.returnResult(result);
  }
}

@RegisterAddonAsExtension('inert_extension')
export class InertAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new Inert(name);
  }
}
