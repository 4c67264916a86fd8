import { loadEspeak, plainText, selectVoice } from '../../espeak_tts/src/espeak.js';
import { SettingError } from '../../tts_base/src/voice.js';

/** Punctuation inside a number, as in 3.50 or 10:30, ends no clause. */
const CLAUSE_END = /(?<=[,;:.!?]["'”’)]?)\s+|(?<=[，；：。！？])/;
const MARK = /([,;:.!?])["'”’)]?$/;

/** Gives a function that writes text in IPA as Piper's voices were trained on it: eSpeak's, with the punctuation kept. */
export async function createPhonemizer(language: string): Promise<(text: string) => string> {
  const espeak = await loadEspeak();
  if (!selectVoice(espeak, language))
    throw new SettingError(`eSpeak NG has no voice "${language}", which this model needs.`);
  return (text) => {
    selectVoice(espeak, language);
    const clauses = plainText(text).split(CLAUSE_END);
    const spelled = clauses.map((clause) => {
      // eSpeak puts `_` between phonemes, and notes a change of language as `(en)`.
      const ipa = espeak.synthesize_ipa(clause).ipa.replace(/_|\([a-z-]+\)/g, '');
      const mark = MARK.exec(clause.normalize('NFKC').replace('。', '.'))?.[1] ?? '';
      return ipa.trim().replace(/\s+/g, ' ') + mark;
    });
    return spelled.join(' ').trim().normalize('NFD');
  };
}
