import type { IncomingMessage, ServerResponse } from 'node:http';
import { type HttpVendor, KEY, speak, words } from './script';

function refused(request: IncomingMessage, response: ServerResponse) {
  if (request.headers.authorization === `Bearer ${KEY}`) return false;
  const error = { message: 'Incorrect API key provided.', type: 'invalid_request_error', code: 'invalid_api_key' };
  response.writeHead(401, { 'content-type': 'application/json' }).end(JSON.stringify({ error }));
  return true;
}

export const openAiChat: HttpVendor = async ({ messages, model }, request, response, script) => {
  if (refused(request, response)) return;
  script.chats.push(messages);
  const id = `chatcmpl-${script.chats.length}`;
  const send = (delta: object, finish_reason: string | null = null) => {
    const choices = [{ index: 0, delta, finish_reason }];
    response.write(`data: ${JSON.stringify({ id, object: 'chat.completion.chunk', created: 1, model, choices })}\n\n`);
  };
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send({ role: 'assistant', content: '' });
  for (const content of words(script.reply(messages.at(-1).content))) send({ content });
  send({}, 'stop');
  response.end('data: [DONE]\n\n');
};

export const openAiSpeech: HttpVendor = async ({ input }, request, response, script) => {
  if (refused(request, response)) return;
  response.writeHead(200, { 'content-type': 'audio/pcm' });
  for (const chunk of await speak(script, 'openai', input, 24_000)) response.write(chunk);
  response.end();
};
