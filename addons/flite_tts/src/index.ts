import { Addon, type Extension, RegisterAddonAsExtension, type TenEnv } from 'ten-runtime-nodejs';
import { TtsExtension } from '../../tts_base/src/index.js';
import { createFliteVoice } from './flite.js';

@RegisterAddonAsExtension('flite_tts')
export class FliteAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new TtsExtension(name, 'flite', createFliteVoice, new URL('../property.json', import.meta.url));
  }
}
