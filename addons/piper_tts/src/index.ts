import { Addon, type Extension, RegisterAddonAsExtension, type TenEnv } from 'ten-runtime-nodejs';
import { TtsExtension } from '../../tts_base/src/index.js';
import { createPiperVoice } from './piper.js';

@RegisterAddonAsExtension('piper_tts')
export class PiperAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new TtsExtension(name, 'piper', createPiperVoice, new URL('../property.json', import.meta.url));
  }
}
