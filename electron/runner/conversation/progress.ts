import { END_REASON } from '../../../shared/conversation/names';
import type { Role } from '../../../shared/model/app';
import { asString } from '../../../shared/model/json';
import type { MessageEvent } from '../../../shared/model/run-events';
import type { Turn } from './turn';

const REPLY_COMMANDS = ['chat_completion', 'tool_call', 'flush'];

/** The reply cannot be finished before this command is answered. */
export function holdsUpReply(name: string): boolean {
  return REPLY_COMMANDS.includes(name);
}

/**
 * Whether a message moves the turn on. What may recur for ever does not, or the turn would never end:
 * the microphone, metrics, a recogniser's empty results, and a vendor's reconnects with the same error.
 */
export function isProgress(
  { kind, name, property = {} }: MessageEvent,
  sender: Role | undefined,
  turn: Turn | undefined,
): boolean {
  if (kind === 'audio_frame') return sender === 'tts' || sender === 'realtime';
  if (kind === 'cmd' || kind === 'cmd_result') return holdsUpReply(name);
  if (name === 'error' || (name === 'tts_audio_end' && property.reason === END_REASON.error)) {
    if (sender === 'tool' || sender === 'other') return false;
    return (sender === 'tts' ? turn?.voiceError : turn?.chainError) === undefined;
  }
  if (name === 'asr_result' || name === 'text_data') return Boolean(asString(property.text)?.trim());
  return /^(tts|mllm)_/.test(name) && name !== 'mllm_server_session_ready';
}
