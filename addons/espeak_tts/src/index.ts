import { Addon, type Extension, RegisterAddonAsExtension, type TenEnv } from 'ten-runtime-nodejs';
import { TtsExtension } from '../../tts_base/src/index.js';
import { createEspeakVoice } from './espeak.js';

@RegisterAddonAsExtension('espeak_tts')
export class EspeakAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new TtsExtension(name, 'espeak', createEspeakVoice, new URL('../property.json', import.meta.url));
  }
}
