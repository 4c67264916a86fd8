import type { IncomingMessage, ServerResponse } from 'node:http';
import { type HttpVendor, KEY, type Script, speak, words } from './script';

const WRONG_KEY = {
  status: 401,
  error: { message: 'Incorrect API key provided.', type: 'invalid_request_error', code: 'invalid_api_key' },
};

function refused(request: IncomingMessage, response: ServerResponse, planned: ReturnType<Script['failure']>) {
  const failure = request.headers.authorization === `Bearer ${KEY}` ? planned : WRONG_KEY;
  if (!failure) return false;
  const headers = { 'content-type': 'application/json', 'x-should-retry': 'false' };
  response.writeHead(failure.status, headers).end(JSON.stringify({ error: failure.error }));
  return true;
}

export const openAiChat: HttpVendor = async ({ messages, model }, request, response, script) => {
  if (refused(request, response, script.failure('chat', messages.at(-1).content))) return;
  script.chats.push(messages);
  const id = `chatcmpl-${script.chats.length}`;
  const send = (delta: object, finish_reason: string | null = null) => {
    const choices = [{ index: 0, delta, finish_reason }];
    response.write(`data: ${JSON.stringify({ id, object: 'chat.completion.chunk', created: 1, model, choices })}\n\n`);
  };
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send({ role: 'assistant', content: '' });
  const usual = [
    ...words(script.reply(messages.at(-1).content)).map((content) => ({ delta: { content } })),
    { finish: 'stop' },
  ];
  for (const chunk of script.chunks ?? usual) {
    if (chunk === 'hang') return;
    if (chunk === 'cut') return void response.socket?.end();
    send(chunk.delta ?? {}, chunk.finish);
  }
  response.end('data: [DONE]\n\n');
};

export const openAiSpeech: HttpVendor = async ({ input }, request, response, script) => {
  if (refused(request, response, script.failure('speech', input))) return;
  response.writeHead(200, { 'content-type': 'audio/pcm' });
  for (const chunk of await speak(script, 'openai', input, 24_000)) response.write(chunk);
  response.end();
};
