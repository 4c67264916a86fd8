import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import {
  Addon,
  type Cmd,
  CmdResult,
  Data,
  Extension,
  RegisterAddonAsExtension,
  StatusCode,
  type TenEnv,
} from 'ten-runtime-nodejs';

async function send(env: TenEnv, name: string, property: object): Promise<void> {
  const data = Data.Create(name);
  data.setPropertyFromJson('', JSON.stringify(property));
  await env.sendData(data);
}

class TypedText extends Extension {
  /** TEN does not read a Node.js addon's property.json, so the addon does. */
  override async onConfigure(env: TenEnv): Promise<void> {
    await env.initPropertyFromJson(readFileSync(new URL('../property.json', import.meta.url), 'utf8'));
  }

  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    await env.returnResult(CmdResult.Create(StatusCode.OK, cmd));
  }

  override async onData(env: TenEnv, data: Data): Promise<void> {
    const input = JSON.parse(data.getPropertyToJson('')[0]);
    if (data.getName() === 'asr_finalize') await send(env, 'asr_finalize_end', input);
    if (data.getName() !== 'typed_text') return;
    const { text, final = true, session_id = '0', speaker = 'S1' } = input;
    const language = (await env.getPropertyString('language'))[0] || 'en-US';
    await send(env, 'asr_result', {
      id: randomUUID(),
      text,
      final,
      start_ms: 0,
      duration_ms: 0,
      language,
      words: [],
      // A controller that tells speakers apart ignores a line that names none.
      metadata: { session_id, speaker },
    });
  }
}

@RegisterAddonAsExtension('typed_text_asr')
export class TypedTextAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new TypedText(name);
  }
}
