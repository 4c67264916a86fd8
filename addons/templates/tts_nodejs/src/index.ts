import { Addon, type Extension, RegisterAddonAsExtension, type TenEnv } from 'ten-runtime-nodejs';
import { TtsExtension } from '../../../tts_base/src/index.js';
import { createVoice } from './vendor.js';

@RegisterAddonAsExtension('my_tts')
export class MyTtsAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new TtsExtension(name, 'my_tts', createVoice, new URL('../property.json', import.meta.url));
  }
}
