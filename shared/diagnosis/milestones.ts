import type { Role } from '../model/app';
import type { MessageEntry } from '../trace/entry';
import { textOf } from '../trace/payloads';

/** The messages that carry a turn forward, in the order that they come. */
export type Milestone = 'joined' | 'transcript' | 'request' | 'token' | 'sentence' | 'audio';

export type RoleOf = (node: string | undefined) => Role | undefined;

/** TEN's standard interfaces are known by name. Older agents send `text_data` everywhere, so there roles decide. */
export function milestoneOf(message: MessageEntry, roleOf: RoleOf): Milestone | undefined {
  const { kind, name, property = {}, converted, result } = message;
  const sender = roleOf(message.from);
  if (kind === 'audio_frame') return sender === 'tts' || sender === 'realtime' ? 'audio' : undefined;
  if (kind === 'cmd') {
    if (name === 'on_user_joined') return 'joined';
    return name === 'chat_completion' || converted?.name === 'chat_completion' ? 'request' : undefined;
  }
  if (kind === 'cmd_result') {
    const spoken = textOf(property.type).startsWith('message_content') && textOf(property.delta ?? property.content);
    return result?.status === 'ok' && spoken ? 'token' : undefined;
  }

  const words = textOf(property.text ?? property.content ?? property.delta ?? converted?.property.text);
  if (!words) return undefined;
  if (name === 'tts_text_input' || converted?.name === 'tts_text_input') return 'sentence';
  if (name === 'mllm_server_output_transcript') return 'token';
  if (isTranscript(message, roleOf)) return (property.final ?? property.is_final) === true ? 'transcript' : undefined;
  if (name !== 'text_data') return undefined;
  if (roleOf(message.to) === 'tts') return 'sentence';
  return sender === 'llm' ? 'token' : undefined;
}

/** Partial or final. */
export function isTranscript({ name, from }: MessageEntry, roleOf: RoleOf): boolean {
  return (
    name === 'asr_result' || name === 'mllm_server_input_transcript' || (name === 'text_data' && roleOf(from) === 'asr')
  );
}
