import { parseObject } from '../conversation/captions';
import { END_REASON } from '../conversation/names';
import type { Role } from '../model/app';
import type { JsonObject } from '../model/json';
import { MESSAGE } from '../model/message-names';

/** A sign is what a line of the log shows to have happened in the conversation. `role` is that of the node that wrote it. */
export type Sign = { role: Role } & (
  | { is: 'sent' | 'received'; name: string; property: JsonObject }
  | { is: 'request' | 'cancelled' }
  | { is: 'answer'; property: JsonObject }
  | { is: 'failure' }
  | { is: 'audio'; property: JsonObject }
  | { is: 'caption'; property: JsonObject }
);

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };
const PYTHON_VALUE = String.raw`(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|(True|False|true|false))`;
const PYTHON_FIELD = new RegExp(String.raw`["']?\b(\w+)["']?(?:=|: )${PYTHON_VALUE}`, 'g');

/** Reads the strings and booleans of a printed dict or pydantic model. A key's first value counts. */
function pythonFields(text: string, keys: string[]): JsonObject {
  const fields: JsonObject = {};
  for (const [, key = '', single, double, flag] of text.matchAll(PYTHON_FIELD)) {
    if (!keys.includes(key) || key in fields) continue;
    fields[key] = flag
      ? flag.toLowerCase() === 'true'
      : (single ?? double ?? '').replace(/\\(.)/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
  }
  return fields;
}

function jsonIn(text: string): JsonObject {
  return parseObject(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1)) ?? {};
}

type ReadSign = (rest: string) => Sign;

const sent =
  (role: Role, name: string): ReadSign =>
  (rest) => ({ is: 'sent', role, name, property: jsonIn(rest) });
const request =
  (role: Role): ReadSign =>
  () => ({ is: 'request', role });

/** These are the starts of the lines. `ten_ai_base` writes next to nothing of an LLM, so its usual callers stand in. */
const SIGNS: Record<string, ReadSign> = {
  'send_asr_result:': (rest) => ({
    is: 'sent',
    role: 'asr',
    name: MESSAGE.asrResult,
    property: pythonFields(rest, ['text', 'final', 'language']),
  }),
  'send asr_error:': sent('asr', MESSAGE.error),
  'on_data tts_text_input:': (rest) => ({
    is: 'received',
    role: 'tts',
    name: MESSAGE.ttsText,
    property: pythonFields(rest, ['request_id', 'text', 'text_input_end']),
  }),
  'receive tts_flush': (rest) => ({ is: 'received', role: 'tts', name: MESSAGE.ttsFlush, property: jsonIn(rest) }),
  'send tts_flush_end': sent('tts', MESSAGE.ttsFlushEnd),
  'tts_audio_start:': sent('tts', MESSAGE.ttsAudioStart),
  'tts_audio_end:': sent('tts', MESSAGE.ttsAudioEnd),
  'tts_error:': sent('tts', MESSAGE.error),
  'tts_ttfb:': (rest) => ({ is: 'audio', role: 'tts', property: { ttfb_ms: Number.parseInt(rest, 10) || 0 } }),
  '[LLM2Base] on_cmd: chat_completion': request('llm'),
  'get_chat_completions:': request('llm'),
  "_queue_context: role='user'": request('control'),
  '[LLM2Base] stream error': () => ({ is: 'failure', role: 'llm' }),
  '[LLM2Base] on_cmd error': () => ({ is: 'failure', role: 'llm' }),
  '[LLM2Base] stream cancelled': () => ({ is: 'cancelled', role: 'llm' }),
  '_send_to_llm: response_json': (rest) => ({ is: 'answer', role: 'control', property: jsonIn(rest) }),
  '[MainControlExtension] Sent transcript: ': (rest) => {
    const [, role = '', final, text = ''] = /^(\w+), final=(\w+), text=(.*)/s.exec(rest) ?? [];
    const property = { data_type: 'transcribe', role, text, is_final: final?.toLowerCase() === 'true' };
    return { is: 'caption', role: 'control', property };
  },
};
const ANY_SIGN = new RegExp(`^(?:${Object.keys(SIGNS).join('|').replace(/[[\]]/g, '\\$&')})`);

export function signIn(text: string, mask: (text: string) => string): Sign | undefined {
  const start = ANY_SIGN.exec(text)?.[0];
  return start === undefined ? undefined : SIGNS[start]?.(mask(text.slice(start.length)));
}

/** Says whether this sign ends a request for speech of which some audio was made. */
export function endsWithAudio(sign: Sign): boolean {
  if (sign.is !== 'sent' || sign.name !== MESSAGE.ttsAudioEnd) return false;
  return sign.property.reason !== END_REASON.error && Number(sign.property.request_total_audio_duration_ms) > 0;
}
