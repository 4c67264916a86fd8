import type { Role } from '../../../shared/model/app';
import { forEachLeaf, type JsonObject } from '../../../shared/model/json';
import { resolvePlaceholders } from '../../../shared/model/placeholders';
import { settingsOf } from '../../../shared/model/settings';
import type { RunContext } from '../nodes/instance';
import type { NodeSpec } from '../nodes/spec';
import { takesTypedText } from '../stand-ins';
import type { Listener } from './microphone';

function rateNamed(settings: JsonObject, key: RegExp): number | undefined {
  let found: number | undefined;
  forEachLeaf(settings, (value, path) => {
    const rate = Number(value);
    if (key.test(path.join('.')) && Number.isInteger(rate) && rate >= 8000 && rate <= 192_000) found ??= rate;
  });
  return found;
}

/** Recognisers do not resample, so the microphone must speak at the rate that the listening node's settings name. */
export function listenerOf({ app, variables }: RunContext, ear: { spec: NodeSpec; role: Role } | undefined): Listener {
  if (!ear) return { sampleRate: 16_000, needsSilence: true };
  const { addon, property } = ear.spec;
  const settings = resolvePlaceholders(settingsOf(app, { addon, property }), variables, () => '');
  const usual = ear.role === 'realtime' && !addon.includes('gemini') ? 24_000 : 16_000;
  return {
    sampleRate:
      rateNamed(settings, /input.*sample_?rate$/i) ??
      rateNamed(settings, /^(?!.*out).*sample_?rate(_hertz)?$/i) ??
      usual,
    needsSilence: !takesTypedText(addon),
  };
}
