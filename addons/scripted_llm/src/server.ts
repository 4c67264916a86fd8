import type { Answer, ChatMessage, ChatRequest, Settings, Tool } from './chat.js';

interface Delta {
  content?: string | null;
  tool_calls?: { index?: number; id?: string; function?: { name?: string; arguments?: string } }[];
}

interface Completion {
  choices?: { delta?: Delta; message?: Delta }[];
  error?: { message?: string };
}

function toServerMessage(message: ChatMessage): object {
  if (message.type === 'function_call') {
    const call = { name: message.name, arguments: message.arguments };
    return { role: 'assistant', tool_calls: [{ id: message.call_id, type: 'function', function: call }] };
  }
  if (message.type === 'function_call_output') {
    return { role: 'tool', tool_call_id: message.call_id, content: message.output };
  }
  return { role: message.role, content: message.content };
}

function toServerTool({ name, description, parameters = [] }: Tool): object {
  const properties = Object.fromEntries(parameters.map((p) => [p.name, { type: p.type, description: p.description }]));
  const required = parameters.filter((p) => p.required).map((p) => p.name);
  return { type: 'function', function: { name, description, parameters: { type: 'object', properties, required } } };
}

async function post(request: ChatRequest, settings: Settings, signal: AbortSignal): Promise<Response> {
  const prompt = request.prompt || settings.prompt;
  const messages = (request.messages ?? []).map(toServerMessage);
  const response = await fetch(`${settings.base_url?.replace(/\/+$/, '')}/chat/completions`, {
    method: 'POST',
    signal,
    headers: {
      'content-type': 'application/json',
      ...(settings.api_key && { authorization: `Bearer ${settings.api_key}` }),
    },
    body: JSON.stringify({
      ...request.parameters,
      model: settings.model || request.model || undefined,
      messages: prompt ? [{ role: 'system', content: prompt }, ...messages] : messages,
      tools: request.tools?.length ? request.tools.map(toServerTool) : undefined,
      stream: true,
    }),
  }).catch((error: Error) => {
    throw new Error(
      `Cannot reach the server at base_url: ${(error.cause as Error | undefined)?.message ?? error.message}`,
    );
  });
  if (response.ok) return response;
  const body = await response.text();
  const detail = settings.api_key ? body.replaceAll(settings.api_key, '***') : body;
  throw new Error(`The server at base_url answered ${response.status}: ${detail.slice(0, 300)}`);
}

/** Reads server-sent events, or the one JSON body of a server that does not stream. */
async function* completions(response: Response): AsyncGenerator<Completion> {
  if (response.headers.get('content-type')?.includes('application/json')) {
    yield (await response.json()) as Completion;
    return;
  }
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  while (reader) {
    const { value = '\n', done } = await reader.read();
    const lines = (rest + value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      const data = /^data:(.+)/.exec(line)?.[1]?.trim();
      if (data && data !== '[DONE]') yield JSON.parse(data);
    }
    if (done) return;
  }
}

export async function* answerFromServer(request: ChatRequest, settings: Settings, signal: AbortSignal): Answer {
  const calls = new Map<number, { id: string; name: string; json: string }>();
  for await (const { choices, error } of completions(await post(request, settings, signal))) {
    if (error) throw new Error(`The server at base_url failed: ${error.message}`);
    const delta = choices?.[0]?.delta ?? choices?.[0]?.message;
    if (delta?.content) yield delta.content;
    for (const [position, part] of (delta?.tool_calls ?? []).entries()) {
      const call = calls.get(part.index ?? position) ?? { id: part.id ?? '', name: '', json: '' };
      call.name += part.function?.name ?? '';
      call.json += part.function?.arguments ?? '';
      calls.set(part.index ?? position, call);
    }
  }
  for (const { id, name, json } of calls.values()) {
    yield { id, tool_call_id: id, name, arguments: JSON.parse(json || '{}') };
  }
}
