import type { Role } from '../model/app';
import { asString, type JsonObject } from '../model/json';
import { MESSAGE } from '../model/message-names';
import type { MessageEvent } from '../model/run-events';

/** The messages that carry a turn forward, in the order that they come. */
export type Milestone = 'joined' | 'transcript' | 'request' | 'token' | 'sentence' | 'audio';

export type RoleOf = (node: string | undefined) => Role | undefined;

/** A message in a run or in a trace, which differ only in how they hold audio. */
export type Message = Omit<MessageEvent, 'audio'>;

const TRANSCRIPTS: string[] = [MESSAGE.asrResult, MESSAGE.realtimeHeard, MESSAGE.text];

/** The name and the properties that the receiver got, after any conversion. */
export function asReceived({ name, property = {}, converted }: Message): { name: string; property: JsonObject } {
  return converted ?? { name, property };
}

function wordsIn({ text, content, delta }: JsonObject): string {
  return asString(text ?? (content || delta)) ?? '';
}

/**
 * Gives what the user said, if the message is a transcript with words in it. Older agents recognise in the transport.
 */
export function userSpeechIn(message: Message, roleOf: RoleOf): { text: string; final: boolean } | undefined {
  const { kind, name, from, property = {} } = message;
  const role = roleOf(from);
  const recognises = role === 'asr' || (role === 'realtime' ? name !== MESSAGE.text : role === 'transport');
  const text = kind === 'data' && recognises && TRANSCRIPTS.includes(name) ? wordsIn(property) : '';
  return text.trim() ? { text, final: (property.final ?? property.is_final) === true } : undefined;
}

/** TEN's standard interfaces are known by name. Older agents send `text_data` everywhere, so there roles decide. */
export function milestoneOf(message: Message, roleOf: RoleOf): Milestone | undefined {
  const { kind, name, property = {}, result } = message;
  const received = asReceived(message);
  const sender = roleOf(message.from);
  if (kind === 'audio_frame') return sender === 'tts' || sender === 'realtime' ? 'audio' : undefined;
  if (kind === 'cmd') {
    if (name === MESSAGE.userJoined) return 'joined';
    return name === MESSAGE.chatCompletion || received.name === MESSAGE.chatCompletion ? 'request' : undefined;
  }
  if (kind === 'cmd_result') {
    const spoken = asString(property.type)?.startsWith('message_content') && wordsIn(property).trim();
    return result?.status === 'ok' && spoken ? 'token' : undefined;
  }

  const speech = userSpeechIn(message, roleOf);
  if (speech) return speech.final ? 'transcript' : undefined;
  if (!(wordsIn(property) || wordsIn(received.property)).trim()) return undefined;
  if (name === MESSAGE.ttsText || received.name === MESSAGE.ttsText) return 'sentence';
  if (name === MESSAGE.realtimeSaid) return 'token';
  if (name !== MESSAGE.text) return undefined;
  if (roleOf(message.to) === 'tts') return 'sentence';
  return sender === 'llm' ? 'token' : undefined;
}
