import { randomUUID } from 'node:crypto';
import { Data, type TenEnv } from 'ten-runtime-nodejs';

const AGENT_STREAM = 100;
/** With its prefix, a part stays under the 1024 bytes that the transport allows. */
const PART_LENGTH = 960;

interface Caption {
  role: 'user' | 'assistant';
  text: string;
  final: boolean;
  session: string;
}

/** Sends a line of the transcript as TEN's web client reads it: base64 JSON in parts, each `id|part|total|text`. */
export function sendCaption(env: TenEnv, { role, text, final, session }: Caption): void {
  const caption = {
    data_type: 'transcribe',
    role,
    text,
    text_ts: Date.now(),
    is_final: final,
    stream_id: role === 'assistant' ? AGENT_STREAM : Number(session) || 0,
  };
  const encoded = Buffer.from(JSON.stringify(caption)).toString('base64');
  const id = randomUUID().slice(0, 8);
  const total = Math.ceil(encoded.length / PART_LENGTH);
  for (let part = 1; part <= total; part++) {
    const slice = encoded.slice((part - 1) * PART_LENGTH, part * PART_LENGTH);
    const data = Data.Create('data');
    data.setPropertyBuf('data', Uint8Array.from(Buffer.from(`${id}|${part}|${total}|${slice}`)).buffer);
    void env.sendData(data);
  }
}
