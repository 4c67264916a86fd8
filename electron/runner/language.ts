import type { App, ExtensionNode } from '../../shared/model/app';
import { asString, forEachLeaf } from '../../shared/model/json';
import { settingsOf } from '../../shared/model/settings';

/** A bundled voice addon, and its `params.voice`. */
export interface BundledVoice {
  addon: 'flite_tts' | 'espeak_tts';
  voice: string;
}

/** Flite sounds more natural, but knows only English. */
const ENGLISH: BundledVoice = { addon: 'flite_tts', voice: 'slt' };

/** eSpeak's voice for each script. Japanese comes before Chinese, whose characters it also uses. */
const BY_SCRIPT = Object.entries({
  ja: /\p{sc=Hiragana}|\p{sc=Katakana}/u,
  cmn: /\p{sc=Han}/u,
  ko: /\p{sc=Hangul}/u,
  ru: /\p{sc=Cyrillic}/u,
  ar: /\p{sc=Arabic}/u,
  hi: /\p{sc=Devanagari}/u,
  bn: /\p{sc=Bengali}/u,
  ta: /\p{sc=Tamil}/u,
  th: /\p{sc=Thai}/u,
  el: /\p{sc=Greek}{2}/u,
  he: /\p{sc=Hebrew}/u,
});

/** The languages in Latin script that eSpeak has a voice for under their own code. */
const LATIN = 'ca cs da de es et fi fr hr hu id it lt lv ms nb nl pl pt ro sk sl sv sw tr vi'.split(' ');
const LANGUAGE_SETTING = /^(lang|language(_code|_list)?|languageCode|voice(_name)?|.*SynthVoice)$/;

function byScript(text: string): BundledVoice | undefined {
  const voice = BY_SCRIPT.find(([, script]) => script.test(text))?.[0];
  return voice === undefined ? undefined : { addon: 'espeak_tts', voice };
}

/** Takes a language tag such as `de-DE`, or a voice whose name begins with one. */
function byTag(tag: string): BundledVoice | undefined {
  const code = /^([a-z]{2}|cmn)(?:$|[-_][A-Za-z]{2,4}(?![A-Za-z]))/.exec(tag)?.[1]?.replace('zh', 'cmn') ?? '';
  if (code === 'en') return ENGLISH;
  const known = LATIN.includes(code) || BY_SCRIPT.some(([voice]) => voice === code);
  return known ? { addon: 'espeak_tts', voice: code } : undefined;
}

export function voiceForText(text: string): BundledVoice {
  return byScript(text) ?? ENGLISH;
}

/** The voice for the language of the graph's greeting, or else for the one that its nodes' own settings name. */
export function voiceForGraph(app: App, nodes: ExtensionNode[]): BundledVoice {
  const greeting = nodes.find(({ role }) => role === 'control');
  const found = [byScript(asString(greeting && settingsOf(app, greeting).greeting) ?? '')];
  for (const role of ['tts', 'realtime', 'asr']) {
    forEachLeaf(nodes.find((node) => node.role === role)?.property, (value, path) => {
      const key = path.findLast((step) => typeof step === 'string') ?? '';
      if (typeof value === 'string' && LANGUAGE_SETTING.test(key)) found.push(byTag(value));
    });
  }
  return found.find(Boolean) ?? ENGLISH;
}

/** The code of the language in which the user is taken to speak to this graph. */
export function spokenLanguage(app: App, nodes: ExtensionNode[]): string {
  const { addon, voice } = voiceForGraph(app, nodes);
  return addon === ENGLISH.addon ? 'en' : voice;
}
