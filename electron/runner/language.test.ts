import { expect, test } from 'vitest';
import { voiceForGraph } from './language';

test.each([
  [{ greeting: 'Hello' }, { language: 'en-US' }, 'slt'],
  [{ greeting: '你好' }, { language: 'en-US' }, 'cmn'],
  [{ greeting: 'こんにちは、田中です' }, {}, 'ja'],
  [{ greeting: 'Guten Tag' }, { params: { language: 'de-DE' } }, 'de'],
  [{}, { params: { language_list: ['zh-CN'] } }, 'cmn'],
  [{}, { voice: 'fr-FR-DeniseNeural' }, 'fr'],
  [{}, { voice: 'de_Angelo' }, 'slt'],
])('with %j and %j the stand-in voice is %s', (controller, voice, expected) => {
  const nodes = [
    { role: 'control', addon: 'main', property: controller },
    { role: 'tts', addon: 'voice', property: voice },
  ];
  expect(voiceForGraph({ addons: new Map() } as never, nodes as never).voice).toBe(expected);
});
