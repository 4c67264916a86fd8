import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import {
  Addon,
  type Cmd,
  CmdResult,
  Data,
  Extension,
  RegisterAddonAsExtension,
  StatusCode,
  type TenEnv,
} from 'ten-runtime-nodejs';
import type { ChatRequest, Settings } from './chat.js';
import { answerFromScript } from './script.js';
import { answerFromServer } from './server.js';

class ScriptedLlm extends Extension {
  private settings: Settings = {};
  private readonly running = new Map<AbortController, string | undefined>();

  /** TEN does not read a Node.js addon's property.json, so the addon does. */
  override async onConfigure(env: TenEnv): Promise<void> {
    await env.initPropertyFromJson(readFileSync(new URL('../property.json', import.meta.url), 'utf8'));
  }

  override async onInit(env: TenEnv): Promise<void> {
    this.settings = JSON.parse((await env.getPropertyToJson(''))[0] || '{}');
  }

  override async onStop(): Promise<void> {
    this.abort();
  }

  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    const request: ChatRequest = JSON.parse(cmd.getPropertyToJson('')[0] || '{}');
    const name = cmd.getName();
    if (name === 'chat_completion') return this.complete(env, cmd, request);
    if (name === 'abort') this.abort(request.request_id);
    const result = CmdResult.Create(StatusCode.OK, cmd);
    if (name === 'retrieve_prompt') result.setPropertyString('prompt', this.settings.prompt ?? '');
    await env.returnResult(result);
  }

  /** Without an id, every request is aborted. */
  private abort(requestId?: string): void {
    for (const [controller, id] of this.running) if (!requestId || id === requestId) controller.abort();
  }

  private async complete(env: TenEnv, cmd: Cmd, request: ChatRequest): Promise<void> {
    const controller = new AbortController();
    this.running.set(controller, request.request_id);
    const asked = Date.now();
    const response = { response_id: randomUUID(), created: Math.floor(asked / 1000) };
    const stream = async (chunk: object): Promise<void> => {
      const result = CmdResult.Create(StatusCode.OK, cmd);
      result.setPropertyFromJson('', JSON.stringify({ ...response, ...chunk }));
      result.setFinal(false);
      await env.returnResult(result);
    };

    let last = CmdResult.Create(StatusCode.OK, cmd);
    try {
      const answer = this.settings.base_url ? answerFromServer : answerFromScript;
      let content = '';
      for await (const piece of answer(request, this.settings, controller.signal)) {
        if (typeof piece !== 'string') {
          await stream({ type: 'tool_call_content', ...piece });
          continue;
        }
        if (!content) await this.report(env, 'metrics', { vendor: 'scripted', metrics: { ttft: Date.now() - asked } });
        content += piece;
        await stream({ type: 'message_content_delta', role: 'assistant', delta: piece, content });
      }
      await stream({ type: 'message_content_done', role: 'assistant', content });
    } catch (error) {
      if (!controller.signal.aborted) {
        const message = error instanceof Error ? error.message : String(error);
        env.logError(message, 'vendor');
        await this.report(env, 'error', { code: 1000, message });
        last = CmdResult.Create(StatusCode.ERROR, cmd);
        last.setPropertyString('detail', message);
      }
    }
    this.running.delete(controller);
    await env.returnResult(last);
  }

  private async report(env: TenEnv, name: 'metrics' | 'error', property: object): Promise<void> {
    const data = Data.Create(name);
    data.setPropertyFromJson('', JSON.stringify({ id: randomUUID(), module: 'llm', ...property }));
    await env.sendData(data);
  }
}

@RegisterAddonAsExtension('scripted_llm')
export class ScriptedLlmAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new ScriptedLlm(name);
  }
}
