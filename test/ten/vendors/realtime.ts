import { converse, KEY, listen, type SocketVendor, speak, words } from './script';

const SAMPLE_RATE = 24_000;

/** OpenAI's realtime protocol, with turns found by the server. */
export const openAiRealtime: SocketVendor = (socket, { query, headers }, script) => {
  // aiohttp's BasicAuth is how TEN's addon sends the key.
  const accepted = [`Bearer ${KEY}`, `Basic ${Buffer.from(`:${KEY}`).toString('base64')}`];
  if (!accepted.includes(headers.authorization ?? '')) return socket.close(1008, 'Invalid API key');
  const session = { id: 'sess_1', model: query.get('model'), expires_at: 0 };
  let count = 0;
  let question = '';

  async function respond() {
    const text = script.reply(question);
    const id = `resp_${++count}`;
    const part = { response_id: id, item_id: `item_${id}`, output_index: 0, content_index: 0 };
    send('response.created', { response: { id } });
    for (const delta of words(text)) send('response.audio_transcript.delta', { ...part, delta });
    for (const chunk of await speak(script, 'realtime', text, SAMPLE_RATE)) {
      send('response.audio.delta', { ...part, delta: chunk.toString('base64') });
    }
    send('response.audio.done', part);
    send('response.audio_transcript.done', { ...part, transcript: text });
    send('response.done', { response: { id, status: 'completed' } });
  }

  const hear = listen(script, SAMPLE_RATE, {
    start: () => send('input_audio_buffer.speech_started', { audio_start_ms: 0, item_id: `item_${++count}` }),
    end(transcript) {
      const part = { item_id: `item_${count}`, content_index: 0 };
      send('input_audio_buffer.speech_stopped', { audio_end_ms: 0, ...part });
      for (const delta of words(transcript))
        send('conversation.item.input_audio_transcription.delta', { ...part, delta });
      send('conversation.item.input_audio_transcription.completed', { ...part, transcript });
      question = transcript;
      void respond();
    },
  });

  const write = converse(socket, (message) => {
    if (message.type === 'session.update') send('session.updated', { session });
    if (message.type === 'input_audio_buffer.append') hear(Buffer.from(message.audio, 'base64'));
    if (message.type === 'conversation.item.create') question = message.item.content?.[0]?.text ?? question;
    if (message.type === 'response.create') return respond();
  });
  const send = (type: string, fields: object) => write({ type, event_id: `event_${++count}`, ...fields });
  send('session.created', { session });
};
