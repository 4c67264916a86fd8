import { readFileSync } from 'node:fs';
import { setImmediate as breathe } from 'node:timers/promises';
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
import { createEspeakVoice } from '../../espeak_tts/src/espeak.js';
import { createFliteVoice, VOICES as FLITE_VOICES } from '../../flite_tts/src/flite.js';
import type { Settings } from '../../scripted_llm/src/chat.js';
import { scriptedReply } from '../../scripted_llm/src/script.js';
import { audioFrame, changeRate, splitPhrases, type Voice } from '../../tts_base/src/index.js';

const SAMPLE_RATE = 24_000;
const FRAME_SAMPLES = SAMPLE_RATE / 10;
/** TEN's controllers ask for their greeting in these words. */
const INSTRUCTION = /^say (.+) to me$/is;

class ScriptedRealtime extends Extension {
  private settings: Settings & { params?: { voice?: string } } = {};
  private voice?: Voice;
  private metadata = { session_id: '0' };
  /** This is what the user has said so far. */
  private lines: string[] = [];
  private reply?: AbortController;

  /** TEN does not read a Node.js addon's property.json, so the addon does. */
  override async onConfigure(env: TenEnv): Promise<void> {
    await env.initPropertyFromJson(readFileSync(new URL('../property.json', import.meta.url), 'utf8'));
  }

  override async onInit(env: TenEnv): Promise<void> {
    this.settings = JSON.parse((await env.getPropertyToJson(''))[0] || '{}');
    const { voice = 'slt' } = this.settings.params ?? {};
    this.voice = await (FLITE_VOICES.includes(voice) ? createFliteVoice : createEspeakVoice)({ voice });
  }

  override async onStart(env: TenEnv): Promise<void> {
    this.send(env, 'mllm_server_session_ready');
  }

  override async onStop(): Promise<void> {
    this.reply?.abort();
  }

  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    await env.returnResult(CmdResult.Create(StatusCode.OK, cmd));
  }

  override async onData(env: TenEnv, data: Data): Promise<void> {
    const input = JSON.parse(data.getPropertyToJson('')[0] || '{}');
    const name = data.getName();
    if (name === 'typed_text') await this.hear(env, input);
    else if (name === 'mllm_client_set_message_context') this.lines = userLines(input.messages ?? []);
    else if (name === 'mllm_client_request_message_item') this.lines.push(...userLines([input.message ?? {}]));
    else if (name === 'mllm_client_request_create_response') await this.respond(env);
  }

  private async hear(env: TenEnv, line: { text: string; final?: boolean; session_id?: string }): Promise<void> {
    const { text, final = true, session_id = '0' } = line;
    this.metadata = { session_id };
    this.reply?.abort();
    // A realtime model reports every start of speech as an interruption, whether or not it was speaking.
    this.send(env, 'mllm_server_interrupted');
    this.send(env, 'mllm_server_input_transcript', { content: text, delta: text, final });
    if (!final) return;
    this.lines.push(text);
    await this.respond(env);
  }

  private async respond(env: TenEnv): Promise<void> {
    this.reply?.abort();
    this.reply = new AbortController();
    const { signal } = this.reply;
    const text = INSTRUCTION.exec(this.lines.at(-1) ?? '')?.[1] ?? scriptedReply(this.lines, this.settings);
    let content = '';
    for (const phrase of splitPhrases(text)) {
      const speech = this.voice?.canSay(phrase) ? await this.voice.speak(phrase, signal) : undefined;
      // Speaking blocks the process, so an interruption is read only between phrases.
      await breathe();
      if (signal.aborted) return;
      const delta = content ? ` ${phrase}` : phrase;
      content += delta;
      this.send(env, 'mllm_server_output_transcript', { content, delta, final: false });
      const samples = speech ? changeRate(speech.samples, speech.sampleRate, SAMPLE_RATE) : new Int16Array();
      for (let at = 0; at < samples.length; at += FRAME_SAMPLES) {
        void env.sendAudioFrame(audioFrame(samples.subarray(at, at + FRAME_SAMPLES), SAMPLE_RATE, this.metadata));
      }
    }
    this.send(env, 'mllm_server_output_transcript', { content, delta: '', final: true });
  }

  private send(env: TenEnv, name: string, property: object = {}): void {
    const data = Data.Create(name);
    data.setPropertyFromJson('', JSON.stringify({ ...property, metadata: this.metadata }));
    void env.sendData(data);
  }
}

function userLines(messages: { role?: string; content?: string }[]): string[] {
  return messages.flatMap(({ role, content }) => (role === 'user' && content ? content : []));
}

@RegisterAddonAsExtension('scripted_realtime')
export class ScriptedRealtimeAddon extends Addon {
  async onCreateInstance(_env: TenEnv, name: string): Promise<Extension> {
    return new ScriptedRealtime(name);
  }
}
