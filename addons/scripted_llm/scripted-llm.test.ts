import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { startSoloNode } from '../../electron/runner/solo-node';
import { loadApp } from '../../electron/workspace/load';
import { copySample } from '../../test/files';

async function startLlm(property: Record<string, string | number>) {
  const app = await loadApp(copySample());
  const llm = await startSoloNode({ app, addon: 'scripted_llm', property, variables: process.env, onMessage() {} });
  onTestFinished(llm.stop);
  async function ask(content: string, more = {}, onChunk = () => {}) {
    const chunks: any[] = [];
    const last = await llm.command(
      'chat_completion',
      { request_id: 'r', messages: [{ role: 'user', content }], ...more },
      (result) => {
        chunks.push(result.property);
        onChunk();
      },
    );
    return { last, chunks, reply: chunks.find(({ type }) => type === 'message_content_done')?.content };
  }
  return { llm, ask };
}

test('it answers from its script, says so, and can be aborted', async () => {
  const { llm, ask } = await startLlm({ word_delay_ms: 40 });
  expect((await ask('This thing?')).reply).toBe('You said: This thing. This is a scripted reply.');
  const aborted = await ask('A story!', {}, () => void llm.command('abort', { request_id: 'r' }));
  expect(aborted).toMatchObject({ last: { status: 'ok', final: true }, reply: undefined });
});

test('with base_url it streams text and tool calls from the server, and reports a refusal without the key', async () => {
  const bodies: any[] = [];
  const server = createServer(async (request, response) => {
    bodies.push({ url: request.url, ...((await json(request)) as object) });
    if (bodies.length > 1) return void response.writeHead(401).end(`Refused ${request.headers.authorization}`);
    const call = (part: object) => ({ tool_calls: [{ index: 0, ...part }] });
    const deltas = [
      { content: 'Grü' },
      { content: 'ße' },
      call({ id: 'c1', function: { name: 'sky', arguments: '{"at"' } }),
      call({ function: { arguments: ':"Oslo"}' } }),
    ];
    const events = deltas.map((delta) => `data: ${JSON.stringify({ choices: [{ delta }] })}\r\n\r\n`);
    for (const byte of Buffer.from(`: ping\n\n${events.join('')}data: [DONE]`)) response.write(Buffer.of(byte));
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const base_url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1/`;
  const { ask } = await startLlm({ base_url, api_key: 'hush-hush', model: 'small', prompt: 'Be brief.' });

  const { reply, chunks } = await ask('Hi', {
    tools: [{ name: 'sky', parameters: [{ name: 'at', type: 'string', required: true }] }],
  });
  expect(reply).toBe('Grüße');
  expect(chunks.find(({ type }) => type === 'tool_call_content')).toMatchObject({
    tool_call_id: 'c1',
    name: 'sky',
    arguments: { at: 'Oslo' },
  });
  expect(bodies[0]).toMatchObject({
    url: '/v1/chat/completions',
    model: 'small',
    messages: [
      { role: 'system', content: 'Be brief.' },
      { role: 'user', content: 'Hi' },
    ],
    tools: [{ function: { name: 'sky', parameters: { required: ['at'] } } }],
  });
  expect((await ask('Again')).last).toMatchObject({
    status: 'error',
    property: { detail: 'The server at base_url answered 401: Refused Bearer ***' },
  });
});
