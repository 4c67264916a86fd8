import { randomUUID } from 'node:crypto';
import { Data, type TenEnv } from 'ten-runtime-nodejs';
import { audioFrame } from './audio-frame.js';
import { END_REASON, type EndReason, type Request } from './request.js';
import type { Params, Speech } from './voice.js';

// An addon runs on TEN without Patchbay, so it cannot import these values from the app's own table.
const ERROR_CODE = { fatal: -1000, 'non-fatal': 1000 } as const;
const TURN_STATUS = { speaking: 0, ended: 1, interrupted: 2 } as const;

/** Every message that TEN's TTS interface lets an extension send. */
export class Outlet {
  constructor(
    private readonly env: TenEnv,
    private readonly vendor: string,
  ) {}

  audioStart(request: Request, ttfb: number): void {
    this.data('tts_audio_start', { request_id: request.id, metadata: request.metadata });
    this.env.logInfo(`tts_ttfb: ${ttfb} of request_id: ${request.id}`, 'key_point');
    this.metrics(request, { ttfb });
  }

  audio(request: Request, samples: Int16Array, sampleRate: number): void {
    const frame = audioFrame(samples, sampleRate, request.metadata);
    frame.setTimestamp(position(request));
    void this.env.sendAudioFrame(frame);
  }

  /** The subtitle for the phrase whose audio comes next. Without word times, the phrase counts as one word. */
  subtitle(request: Request, text: string, speech: Speech): void {
    const start = position(request);
    const duration = Math.round((speech.samples.length / speech.sampleRate) * 1000);
    const words = (speech.words ?? [{ word: text, startMs: 0 }]).map(({ word, startMs }, index, all) => ({
      word,
      start_ms: start + startMs,
      duration_ms: (all[index + 1]?.startMs ?? duration) - startMs,
    }));
    this.textResult(request, TURN_STATUS.speaking, { text, start_ms: start, duration_ms: duration, words });
  }

  audioEnd(request: Request, reason: EndReason): void {
    const duration = Math.round(request.audioMs);
    if (request.textResults > 0) {
      const status = reason === END_REASON.finished ? TURN_STATUS.ended : TURN_STATUS.interrupted;
      this.textResult(request, status, { text: '', start_ms: position(request), duration_ms: 0, words: [] });
    }
    if (duration > 0) this.metrics(request, { input_characters: request.characters, recv_audio_duration: duration });
    this.data('tts_audio_end', {
      request_id: request.id,
      request_event_interval_ms: Date.now() - (request.startedAt ?? Date.now()),
      request_total_audio_duration_ms: duration,
      reason,
      metadata: request.metadata,
    });
  }

  flushEnd(flushId: unknown, metadata: unknown): void {
    this.data('tts_flush_end', { flush_id: flushId ?? '', metadata: metadata ?? {} });
  }

  error(severity: keyof typeof ERROR_CODE, vendorCode: string, message: string, request?: Request): void {
    this.env.logError(`tts_error: ${vendorCode}: ${message}`, 'key_point');
    this.data('error', {
      id: request?.id ?? '',
      module: 'tts',
      code: ERROR_CODE[severity],
      message,
      vendor_info: { vendor: this.vendor, code: vendorCode, message },
      metadata: request?.metadata ?? {},
    });
  }

  private textResult(request: Request, status: number, result: Params): void {
    this.data('tts_text_result', {
      ...result,
      request_id: request.id,
      text_result_end: status !== TURN_STATUS.speaking,
      metadata: { ...request.metadata, turn_seq_id: request.textResults++, turn_status: status },
    });
  }

  private metrics(request: Request, metrics: Params): void {
    this.data('metrics', { id: randomUUID(), module: 'tts', vendor: this.vendor, metrics, metadata: request.metadata });
  }

  private data(name: string, property: Params): void {
    const json = JSON.stringify(property);
    if (name.startsWith('tts_audio_') || name === 'tts_flush_end') this.env.logInfo(`${name}: ${json}`, 'key_point');
    const data = Data.Create(name);
    data.setPropertyFromJson('', json);
    void this.env.sendData(data);
  }
}

function position(request: Request): number {
  return Math.round((request.startedAt ?? 0) + request.audioMs);
}
