import { KEY, listen, type SocketVendor, words } from './script';

/** Binary PCM in; a partial transcript when speech starts, and a final one when it ends. */
export const smallestAsr: SocketVendor = (socket, { query, headers }, script) => {
  if (headers.authorization !== `Bearer ${KEY}`) return socket.close(1008, 'Unauthorized');
  const send = (transcript: string, is_final: boolean) =>
    socket.send(JSON.stringify({ type: 'transcription', transcript, is_final, language: 'en' }));
  const hear = listen(script, Number(query.get('sample_rate')), {
    start: (transcript) => send(words(transcript).slice(0, 2).join('').trim(), false),
    end: (transcript) => send(transcript, true),
  });
  socket.on('message', (data: Buffer, binary) => binary && hear(data));
};
