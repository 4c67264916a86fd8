import { converse, KEY, type SocketVendor, speak } from './script';

/** The first message opens the stream, and one with empty text ends it. */
export const elevenLabs: SocketVendor = (socket, { query }, script) => {
  const sampleRate = Number(query.get('output_format')?.replace('pcm_', '') ?? 16_000);
  let allowed: boolean | undefined;
  const send = converse(socket, async ({ text, xi_api_key }) => {
    allowed ??= xi_api_key === KEY;
    if (!allowed) {
      send({ message: 'Invalid API key', error: 'invalid_api_key', code: 1008 });
      return socket.close(1008, 'Invalid API key');
    }
    for (const chunk of await speak(script, 'elevenlabs', text, sampleRate)) {
      send({ audio: chunk.toString('base64'), isFinal: null });
    }
    if (text !== '') return;
    send({ audio: null, isFinal: true });
    socket.close(1000);
  });
};

/** One connection for each text, which comes in the query. */
export const vibeVoice: SocketVendor = async (socket, { query }, script) => {
  socket.send(JSON.stringify({ type: 'log', event: 'backend_request_received' }));
  for (const chunk of await speak(script, 'vibevoice', query.get('text') ?? '', 24_000)) socket.send(chunk);
  socket.close(1000);
};

export const minimax: SocketVendor = (socket, { headers }, script) => {
  const base_resp = { status_code: 0, status_msg: 'success' };
  let sampleRate = 32_000;
  const send = converse(socket, async ({ event, text, audio_setting }) => {
    if (event === 'task_start') {
      sampleRate = audio_setting?.sample_rate ?? sampleRate;
      send({ event: 'task_started', base_resp });
    } else if (event === 'task_continue') {
      for (const chunk of await speak(script, 'minimax', text, sampleRate)) {
        send({ event: 'task_continued', data: { audio: chunk.toString('hex') }, is_final: false, base_resp });
      }
      const extra_info = { usage_characters: text.length, audio_sample_rate: sampleRate, audio_channel: 1 };
      send({ event: 'task_continued', data: { audio: '' }, extra_info, is_final: true, base_resp });
    } else {
      send({ event: 'task_finished', base_resp });
      socket.close(1000);
    }
  });
  if (headers.authorization === `Bearer ${KEY}`)
    return send({ event: 'connected_success', session_id: '1', base_resp });
  send({ event: 'task_failed', base_resp: { status_code: 1004, status_msg: 'Authentication failed' } });
  socket.close(1000);
};
