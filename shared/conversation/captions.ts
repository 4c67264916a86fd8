import { asObject, asString, type Json, type JsonObject } from '../model/json';

const AGENT_STREAM = 100;

export interface Caption {
  role: 'user' | 'assistant' | 'reasoning';
  text: string;
  final: boolean;
}

export function parseObject(text: string): JsonObject | undefined {
  try {
    return asObject(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Reads the transcript line that a controller publishes for TEN's web client. */
export function readCaption(payload: JsonObject | undefined): Caption | undefined {
  const { data_type, role, text, is_final, stream_id } = payload ?? {};
  if (typeof text !== 'string') return undefined;
  const final = is_final === true;
  if (data_type === 'raw') {
    const raw = parseObject(text);
    const thought = raw?.type === 'reasoning' ? asString(asObject(raw.data)?.text) : undefined;
    return thought === undefined ? undefined : { role: 'reasoning', text: thought, final };
  }
  if (data_type !== 'transcribe') return undefined;
  // Before there were roles, the agent was told by its stream.
  const agentStreams: (Json | undefined)[] = [undefined, 0, AGENT_STREAM];
  const fromUser = role === undefined ? !agentStreams.includes(stream_id) : role === 'user';
  return { role: fromUser ? 'user' : 'assistant', text, final };
}
