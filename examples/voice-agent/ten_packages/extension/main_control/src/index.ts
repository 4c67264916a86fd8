import { readFileSync } from 'node:fs';
import {
  Addon,
  Cmd,
  CmdResult,
  type Data,
  Extension,
  RegisterAddonAsExtension,
  StatusCode,
  type TenEnv,
} from 'ten-runtime-nodejs';
import { sendCaption } from './captions.js';
import { createCmd, propertyOf, sendData } from './messages.js';
import { takeSentences } from './sentences.js';

interface AsrResult {
  text?: string;
  final?: boolean;
  metadata?: { session_id?: string };
}

interface LlmChunk {
  type?: string;
  delta?: string | null;
}

interface Line {
  role: 'user' | 'assistant';
  content: string;
}

/** Greets the user, asks the LLM for each reply, has it spoken sentence by sentence, and gives way when spoken over. */
class MainControl extends Extension {
  private env!: TenEnv;
  private settings: { greeting?: string; max_history?: number } = {};
  private readonly history: Line[] = [];
  private users = 0;
  private turn = 0;
  private session = '0';
  /** The reply that the LLM is still writing. */
  private reply?: { id: string; text: string };
  /** Speech results are handled one after another, so that two quick ones cannot overtake each other. */
  private hearing = Promise.resolve();

  /** TEN does not read a Node.js addon's property.json, so the addon does. */
  override async onConfigure(env: TenEnv): Promise<void> {
    await env.initPropertyFromJson(readFileSync(new URL('../property.json', import.meta.url), 'utf8'));
  }

  override async onInit(env: TenEnv): Promise<void> {
    this.env = env;
    this.settings = JSON.parse((await env.getPropertyToJson(''))[0] || '{}');
  }

  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    const name = cmd.getName();
    const { greeting } = this.settings;
    if (name === 'on_user_left') this.users = Math.max(0, this.users - 1);
    if (name === 'on_user_joined' && ++this.users === 1 && greeting) {
      this.speak(greeting, true);
      this.remember({ role: 'assistant', content: greeting });
    }
    await env.returnResult(CmdResult.Create(StatusCode.OK, cmd));
  }

  override async onData(_env: TenEnv, data: Data): Promise<void> {
    if (data.getName() !== 'asr_result') return;
    const result = propertyOf<AsrResult>(data);
    this.hearing = this.hearing.then(() => this.hear(result));
    await this.hearing;
  }

  private async hear({ text = '', final = false, metadata }: AsrResult): Promise<void> {
    if (!text.trim()) return;
    this.session = metadata?.session_id ?? this.session;
    // A stray syllable should not cut the agent off.
    if (final || text.length > 2) await this.interrupt();
    if (!final) return sendCaption(this.env, { role: 'user', text, final, session: this.session });
    this.turn += 1;
    this.remember({ role: 'user', content: text });
    void this.answer();
  }

  private async interrupt(): Promise<void> {
    if (this.reply) {
      void this.env.sendCmd(createCmd('abort', { request_id: this.reply.id }));
      this.closeReply();
    }
    sendData(this.env, 'tts_flush', { flush_id: `flush-${this.turn}`, metadata: { session_id: this.session } });
    // This one command is addressed by name instead of by a connection, so the designer draws it dashed.
    const flush = Cmd.Create('flush');
    flush.setDests([{ appUri: '', graphId: '', extensionName: 'agora_rtc' }]);
    await this.env.sendCmd(flush);
  }

  private async answer(): Promise<void> {
    const reply = { id: `llm-request-${this.turn}`, text: '' };
    this.reply = reply;
    const ask = createCmd('chat_completion', { request_id: reply.id, messages: this.history, streaming: true });
    let unspoken = '';
    for await (const [result, error] of this.env.sendCmdEx(ask)) {
      if (this.reply !== reply) return;
      if (!result || result.getStatusCode() !== StatusCode.OK) {
        this.env.logError(`The LLM did not answer: ${error?.errorMessage ?? result?.getPropertyString('detail')[0]}`);
        break;
      }
      const { type, delta } = propertyOf<LlmChunk>(result);
      if (type !== 'message_content_delta' || !delta) continue;
      reply.text += delta;
      sendCaption(this.env, { role: 'assistant', text: reply.text, final: false, session: this.session });
      const { sentences, rest } = takeSentences(unspoken + delta);
      for (const sentence of sentences) this.speak(sentence, false);
      unspoken = rest;
    }
    if (this.reply !== reply) return;
    if (reply.text) this.speak(unspoken, true);
    this.closeReply();
  }

  private closeReply(): void {
    if (this.reply?.text) this.remember({ role: 'assistant', content: this.reply.text });
    this.reply = undefined;
  }

  private remember(line: Line): void {
    this.history.push(line);
    this.history.splice(0, this.history.length - Math.max(1, this.settings.max_history ?? Infinity));
    sendCaption(this.env, { role: line.role, text: line.content, final: true, session: this.session });
  }

  private speak(text: string, last: boolean): void {
    sendData(this.env, 'tts_text_input', {
      request_id: `tts-request-${this.turn}`,
      text,
      text_input_end: last,
      metadata: { session_id: this.session, turn_id: this.turn },
    });
  }
}

@RegisterAddonAsExtension('main_control')
export class MainControlAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new MainControl(name);
  }
}
