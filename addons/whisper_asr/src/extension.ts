import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type AudioFrame, type Cmd, CmdResult, Data, Extension, StatusCode, type TenEnv } from 'ten-runtime-nodejs';
import { changeRate } from '../../tts_base/src/change-rate.js';
import type { Params } from '../../tts_base/src/voice.js';
import { SAMPLE_RATE } from './log-mel.js';
import { type Setup, setUp } from './settings.js';
import { type Utterance, Utterances } from './utterances.js';

const ERROR_CODE = { fatal: -1000, 'non-fatal': 1000 } as const;
const PARTIAL_EVERY_MS = 1000;
/** A partial result holds up the final one, so a machine that takes longer than this for one gives none. */
const SLOWEST_PARTIAL_MS = 1500;
/** A microphone that is turned off sends no silence. Audio has stopped when this many checks in a row find none. */
const STOPPED = { checks: 4, everyMs: 400 };

/** TEN's ASR interface around Whisper. Utterances are transcribed one at a time, in the order in which they ended. */
export class WhisperExtension extends Extension {
  private env!: TenEnv;
  private params: Params = {};
  private setup?: Setup;
  private utterances?: Utterances;
  private metadata: Params = { session_id: '0' };
  private queue = Promise.resolve();
  private waiting = 0;
  private lastTookMs = 0;
  private partialAtMs = 0;
  /** An utterance's partial results and its final one share this. */
  private id = randomUUID();
  private checksWithoutAudio = 0;
  private timer?: NodeJS.Timeout;
  private refusedFormat = false;

  /** TEN does not read a Node.js addon's property.json, so the addon does. */
  override async onConfigure(env: TenEnv): Promise<void> {
    await env.initPropertyFromJson(readFileSync(new URL('../property.json', import.meta.url), 'utf8'));
  }

  override async onInit(env: TenEnv): Promise<void> {
    this.env = env;
    const { params } = JSON.parse((await env.getPropertyToJson(''))[0] || '{}');
    await this.configure(params).catch((error: Error) => this.error('fatal', error.message));
    this.timer = setInterval(() => {
      if (++this.checksWithoutAudio === STOPPED.checks) this.finish(this.utterances?.end());
    }, STOPPED.everyMs);
  }

  override async onStop(): Promise<void> {
    clearInterval(this.timer);
    this.setup = undefined;
    await this.queue;
  }

  override async onCmd(env: TenEnv, cmd: Cmd): Promise<void> {
    let result = CmdResult.Create(StatusCode.OK, cmd);
    if (cmd.getName() === 'update_configs') {
      await this.configure(JSON.parse(cmd.getPropertyToJson('')[0] || '{}').params).catch((error: Error) => {
        result = CmdResult.Create(StatusCode.ERROR, cmd);
        result.setPropertyString('message', error.message);
      });
    }
    await env.returnResult(result);
  }

  override async onData(_env: TenEnv, data: Data): Promise<void> {
    if (data.getName() !== 'asr_finalize') return;
    const { finalize_id = '', metadata = this.metadata } = JSON.parse(data.getPropertyToJson('')[0] || '{}');
    this.finish(this.utterances?.end());
    this.enqueue(async () => this.send('asr_finalize_end', { finalize_id, metadata }));
  }

  override async onAudioFrame(_env: TenEnv, frame: AudioFrame): Promise<void> {
    const { setup } = this;
    const samples = setup && this.samplesOf(frame);
    if (!samples) return;
    this.checksWithoutAudio = 0;
    this.metadata = JSON.parse(frame.getPropertyToJson('')[0] || '{}').metadata ?? this.metadata;
    const sampleRate = frame.getSampleRate() || SAMPLE_RATE;
    if (this.utterances?.sampleRate !== sampleRate) {
      this.finish(this.utterances?.end());
      this.utterances = new Utterances(sampleRate, setup.silenceMs, this.utterances?.heardMs);
    }
    const { utterances } = this;
    for (const utterance of utterances.push(samples)) this.finish(utterance);

    const due = utterances.spokenMs >= this.partialAtMs + PARTIAL_EVERY_MS;
    if (!due || !setup.partials || this.waiting > 0 || this.lastTookMs > SLOWEST_PARTIAL_MS) return;
    this.partialAtMs = utterances.spokenMs;
    this.transcribe(utterances.soFar(), false);
  }

  private async configure(change: Params | undefined): Promise<void> {
    const params = { ...this.params, ...change };
    const setup = await setUp(params);
    this.finish(this.utterances?.end());
    this.utterances &&= new Utterances(this.utterances.sampleRate, setup.silenceMs, this.utterances.heardMs);
    this.params = params;
    this.setup = setup;
  }

  /** Gives the first channel. A frame that leaves its format out is taken for 16-bit mono. */
  private samplesOf(frame: AudioFrame): Int16Array | undefined {
    const width = frame.getBytesPerSample() || 2;
    if (width !== 2) {
      if (!this.refusedFormat) this.error('non-fatal', `Whisper takes 16-bit audio, and this is ${width * 8}-bit.`);
      this.refusedFormat = true;
      return undefined;
    }
    // TEN gives a Buffer, though its types promise an ArrayBuffer.
    const { buffer } = new Uint8Array(frame.getBuf());
    const channels = frame.getNumberOfChannels() || 1;
    return new Int16Array(buffer, 0, Math.floor(buffer.byteLength / 2)).filter((_, index) => index % channels === 0);
  }

  private finish(utterance: Utterance | undefined): void {
    if (!utterance) return;
    this.transcribe(utterance, true);
    this.id = randomUUID();
    this.partialAtMs = 0;
  }

  private transcribe(utterance: Utterance | undefined, final: boolean): void {
    const { id, setup, metadata } = this;
    if (!utterance || !setup) return;
    const stale = (): boolean => !this.setup || (!final && id !== this.id);
    this.enqueue(async () => {
      if (stale()) return;
      const began = Date.now();
      const atRate = changeRate(utterance.samples, utterance.sampleRate, SAMPLE_RATE);
      const samples = Float32Array.from(atRate, (sample) => sample / 0x8000);
      const { text, language } = await setup.whisper.transcribe(samples, setup.language, stale);
      this.lastTookMs = Date.now() - began;
      if (!text || stale()) return;
      const { startMs: start_ms, durationMs: duration_ms } = utterance;
      const result = { id, text, final, start_ms, duration_ms, language: setup.tag ?? language, words: [], metadata };
      this.send('asr_result', result);
    });
  }

  private enqueue(work: () => Promise<void>): void {
    this.waiting++;
    this.queue = this.queue
      .then(work)
      .catch((error: Error) => this.error('non-fatal', error.message))
      .finally(() => this.waiting--);
  }

  private error(severity: keyof typeof ERROR_CODE, message: string): void {
    this.env.logError(`asr_error: ${message}`, 'key_point');
    this.send('error', { id: this.id, module: 'asr', code: ERROR_CODE[severity], message, metadata: this.metadata });
  }

  private send(name: string, property: Params): void {
    const data = Data.Create(name);
    data.setPropertyFromJson('', JSON.stringify(property));
    void this.env.sendData(data);
  }
}
