import { asObject, asString, type Json, type JsonObject } from '../../../shared/model/json';

const AGENT_STREAM = 100;
const MAX_UNFINISHED = 100;

export interface Caption {
  role: 'user' | 'assistant' | 'reasoning';
  text: string;
  final: boolean;
}

function parseObject(text: string): JsonObject | undefined {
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

/** Joins the parts of Agora data messages, each `id|part|total|base64`. Gives the payload with its last part. */
export function createPartJoiner(): (bytes: Uint8Array) => JsonObject | undefined {
  const unfinished = new Map<string, Map<number, string>>();
  return (bytes) => {
    const text = Buffer.from(bytes).toString();
    const [, id, part, total, chunk = ''] = /^([^|{]*)\|(\d+)\|(\d+)\|(.*)$/s.exec(text) ?? [];
    if (id === undefined) return parseObject(text);
    const parts = (unfinished.get(id) ?? new Map<number, string>()).set(Number(part), chunk);
    unfinished.set(id, parts);
    const [oldest = id] = unfinished.keys();
    if (unfinished.size > MAX_UNFINISHED) unfinished.delete(oldest);
    if (parts.size < Number(total)) return undefined;
    unfinished.delete(id);
    const ordered = [...parts].sort(([a], [b]) => a - b).map(([, piece]) => piece);
    return parseObject(Buffer.from(ordered.join(''), 'base64').toString());
  };
}
