import { Addon, type Extension, RegisterAddonAsExtension, type TenEnv } from 'ten-runtime-nodejs';
import { WhisperExtension } from './extension.js';

@RegisterAddonAsExtension('whisper_asr')
export class WhisperAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new WhisperExtension(name);
  }
}
