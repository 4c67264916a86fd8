import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setImmediate as letMessagesIn } from 'node:timers/promises';
import { type Cmd, CmdResult, type Data, Extension, StatusCode, type TenEnv } from 'ten-runtime-nodejs';
import { changeRate } from './change-rate.js';
import { Outlet } from './outlet.js';
import { splitPhrases } from './phrases.js';
import { END_REASON, Request } from './request.js';
import { numberBetween, type Params, type Voice } from './voice.js';

const FRAME_MS = 200;

interface Settings {
  params?: Params;
  dump?: boolean;
  dump_path?: string;
  enable_words?: boolean;
}

interface TextInput {
  request_id?: string;
  text?: string;
  text_input_end?: boolean;
  metadata?: Params;
}

/** TEN's TTS interface around a `Voice`. Requests are spoken one at a time, in the order in which they began. */
export class TtsExtension extends Extension {
  private env!: TenEnv;
  private outlet!: Outlet;
  private settings: Settings = {};
  private sampleRate?: number;
  private voice?: Voice;
  private whyNoVoice = 'The voice has not started.';
  /** The first is the one being spoken. */
  private requests: Request[] = [];
  private working = false;
  /** TEN's base class remembers the last finished request until a flush. */
  private finishedId?: string;

  constructor(
    name: string,
    private readonly vendor: string,
    private readonly createVoice: (params: Params) => Promise<Voice>,
    /** TEN does not read a Node.js addon's property.json, so the addon names it here. */
    private readonly defaults?: URL,
  ) {
    super(name);
  }

  override async onConfigure(env: TenEnv): Promise<void> {
    if (this.defaults) await env.initPropertyFromJson(readFileSync(this.defaults, 'utf8'));
  }

  override async onInit(env: TenEnv): Promise<void> {
    this.env = env;
    this.outlet = new Outlet(env, this.vendor);
    const [json] = await env.getPropertyToJson('');
    try {
      await this.configure(JSON.parse(json || '{}'));
    } catch (error) {
      this.whyNoVoice = reasonOf(error);
      this.outlet.error('fatal', 'invalid_settings', this.whyNoVoice);
    }
  }

  override async onStop(): Promise<void> {
    this.dropRequests();
  }

  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    let result = CmdResult.Create(StatusCode.OK, cmd);
    if (cmd.getName() === 'update_configs') {
      try {
        const change: Settings = JSON.parse(cmd.getPropertyToJson('')[0] || '{}');
        await this.configure({ ...this.settings, ...change, params: { ...this.settings.params, ...change.params } });
      } catch (error) {
        result = CmdResult.Create(StatusCode.ERROR, cmd);
        result.setPropertyString('message', reasonOf(error));
      }
    }
    await env.returnResult(result);
  }

  override async onData(env: TenEnv, data: Data): Promise<void> {
    const json = data.getPropertyToJson('')[0] || '{}';
    if (data.getName() === 'tts_text_input') {
      env.logInfo(`get tts_text_input: ${json}`, 'key_point');
      this.enqueue(JSON.parse(json));
      await this.work();
    } else if (data.getName() === 'tts_flush') {
      env.logInfo('receive tts flush', 'key_point');
      const { flush_id, metadata }: Params = JSON.parse(json);
      this.dropRequests();
      this.outlet.flushEnd(flush_id, metadata);
    }
  }

  private async configure(settings: Settings): Promise<void> {
    const params = settings.params ?? {};
    const masked = JSON.stringify(settings, (key, value) =>
      /key|token|secret|password|credential|headers/i.test(key) ? '***' : value,
    );
    this.env.logInfo(`config: ${masked}`, 'key_point');
    const sampleRate = numberBetween(params, 'sample_rate', 8000, 48_000);
    this.voice = await this.createVoice(params);
    this.sampleRate = sampleRate && Math.round(sampleRate);
    this.settings = settings;
  }

  private enqueue({ request_id = '', text, text_input_end, metadata }: TextInput): void {
    let request = this.requests.find(({ id, complete }) => id === request_id && !complete);
    if (!request) {
      if (request_id === this.finishedId) {
        this.env.logWarn(
          `The request_id "${request_id}" has already ended. A vendor's voice may not speak it again, so give each reply its own.`,
        );
      }
      request = new Request(request_id, metadata ?? {});
      this.requests.push(request);
    }
    const phrases = splitPhrases(String(text ?? ''));
    request.phrases.push(...phrases);
    request.characters += phrases.join(' ').length;
    request.complete = text_input_end === true;
  }

  private dropRequests(): void {
    this.finishedId = undefined;
    const [current] = this.requests.splice(0);
    if (!current) return;
    current.flushed.abort();
    this.outlet.audioEnd(current, END_REASON.interrupted);
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    for (let request = this.requests[0]; request; request = this.requests[0]) {
      const phrase = request.phrases.shift();
      if (phrase !== undefined) await this.say(request, phrase);
      else if (request.complete) this.finish(request);
      else break;
    }
    this.working = false;
  }

  private finish(request: Request): void {
    this.requests.shift();
    this.finishedId = request.id;
    if (request.characters > 0 && request.audioMs === 0 && !request.failed) {
      request.failed = true;
      this.outlet.error('non-fatal', 'invalid_text', `${this.vendor} can pronounce nothing in this text.`, request);
    }
    this.outlet.audioEnd(request, request.failed ? END_REASON.error : END_REASON.finished);
  }

  private async say(request: Request, phrase: string): Promise<void> {
    const { signal } = request.flushed;
    try {
      if (!this.voice) throw new Error(this.whyNoVoice);
      if (this.voice.canSay(phrase)) await this.stream(request, phrase, this.voice);
      else this.env.logDebug(`skip_tts_text_input: ${phrase} of request id: ${request.id}`, 'key_point');
    } catch (error) {
      if (signal.aborted || request.failed) return;
      request.failed = true;
      if (this.voice) this.outlet.error('non-fatal', 'synthesis_failed', reasonOf(error), request);
      else this.outlet.error('fatal', 'invalid_settings', reasonOf(error), request);
    }
  }

  private async stream(request: Request, phrase: string, voice: Voice): Promise<void> {
    const { signal } = request.flushed;
    const asked = Date.now();
    this.env.logDebug(`send_text_to_tts_server: ${phrase} of request_id: ${request.id}`, 'vendor');
    const speech = await voice.speak(phrase, signal);
    const sampleRate = this.sampleRate ?? speech.sampleRate;
    const samples = changeRate(speech.samples, speech.sampleRate, sampleRate);
    const durationMs = Math.round((samples.length / sampleRate) * 1000);
    this.env.logDebug(`receive_audio: duration: ${durationMs} of request id: ${request.id}`, 'vendor');

    const frameLength = Math.round((sampleRate * FRAME_MS) / 1000);
    for (let offset = 0; offset < samples.length; offset += frameLength) {
      await letMessagesIn();
      if (signal.aborted) return;
      if (request.startedAt === undefined) {
        request.startedAt = Date.now();
        this.outlet.audioStart(request, request.startedAt - asked);
      }
      if (offset === 0 && this.settings.enable_words) this.outlet.subtitle(request, phrase, speech);
      const frame = samples.subarray(offset, offset + frameLength);
      this.dump(request, frame);
      this.outlet.audio(request, frame, sampleRate);
      request.audioMs += (frame.length / sampleRate) * 1000;
    }
  }

  private dump(request: Request, samples: Int16Array): void {
    if (!this.settings.dump) return;
    const folder = this.settings.dump_path || '.';
    try {
      mkdirSync(folder, { recursive: true });
      const file = path.join(folder, `${this.vendor}_dump_${request.id.replace(/[^\w.-]/g, '_')}.pcm`);
      appendFileSync(file, new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
    } catch (error) {
      // The listener should still hear the voice.
      this.settings.dump = false;
      this.outlet.error('non-fatal', 'dump_failed', `Dumping is now off: ${reasonOf(error)}`, request);
    }
  }
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
