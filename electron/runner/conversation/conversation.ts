import { errorWords } from '../../../shared/conversation/errors';
import { END_REASON, ERROR_CODE } from '../../../shared/conversation/names';
import type { Role } from '../../../shared/model/app';
import { asString, type JsonObject } from '../../../shared/model/json';
import type { Audio, MessageEvent, NodeEvent, RunEventBody, TurnOutcome } from '../../../shared/model/run-events';
import { deferred } from '../../platform/deferred';
import { within } from '../../platform/within';
import { PATCHBAY } from '../router/packet';
import type { SpeechState } from '../swap/speech-ledger';
import { type Caption, readCaption } from '../transport/captions';
import type { Speaker } from '../transport/speaker';
import { holdsUpReply, isProgress } from './progress';
import { Transcript } from './transcript';
import { Turn } from './turn';

/** A realtime model's frames name no reply, so those of a cut-off one are known by coming without a pause. */
const STALE_GAP_MS = 400;
const RETRYABLE_TURNS = 200;

export interface ConversationOptions {
  emit(event: RunEventBody): void;
  speaker: Speaker;
  deadlineMs: number;
  /** A realtime model does the hearing and the speaking. */
  realtimeModel: boolean;
  hasVoice: boolean;
  roleOf(node: string): Role | undefined;
  speech(): SpeechState;
  onEnd(turn: Turn, outcome: TurnOutcome): void;
}

/** Follows the messages of a run, and tells from them where each turn begins and how it ends. */
export class Conversation {
  /** The latest turn, under way or not. */
  latest?: Turn;
  /** The reply was cut off by Stop or a deadline, and nothing more of it may sound. */
  silenced = false;
  /** What each recent turn gave its voice, for Retry. */
  readonly replies = new Map<number, string[]>();

  private open?: Turn;
  private lastNumber = 0;
  private timer?: NodeJS.Timeout;
  private staleUntil = 0;
  private closed = false;
  private readonly transcript: Transcript;
  private readonly firstSign = deferred();
  /** Nodes that have crashed or reported a fatal error, and have not worked since. */
  private readonly broken = new Map<string, string>();
  /** The collector passes captions on slowly, so they are taken on their way to it where there is one. */
  private hasCollector = false;

  constructor(private readonly options: ConversationOptions) {
    this.transcript = new Transcript(options.emit);
  }

  /** Gives the agent this long to begin a greeting. */
  async awaitGreeting(ms: number): Promise<void> {
    await within(ms, this.firstSign.promise);
  }

  async idle(): Promise<void> {
    while (this.open) await this.open.result.promise;
  }

  /** The user has finished a line that the recogniser has yet to report. */
  beginUserTurn(text?: string): Turn {
    const turn = this.begin(++this.lastNumber);
    turn.awaitingInput = true;
    if (text) this.transcript.user(turn.number, text, true);
    this.review();
    return turn;
  }

  begin(number: number): Turn {
    const turn = new Turn(number);
    turn.cutIn = Boolean(this.open?.texts.length || this.open?.cutIn);
    this.end('interrupted');
    this.open = this.latest = turn;
    this.silenced = false;
    if (this.options.realtimeModel) turn.modelReply = 'open';
    this.options.emit({ type: 'turn', turn: number, phase: 'start' });
    this.firstSign.resolve();
    return turn;
  }

  /** The user's own Stop, or the deadline. */
  cutOff(outcome: 'stopped' | 'deadline', detail?: string): void {
    this.options.speaker.flush();
    if (!this.open) return;
    this.silenced = true;
    this.end(outcome, detail);
  }

  close(): void {
    this.cutOff('stopped');
    this.closed = this.silenced = true;
    this.firstSign.resolve();
  }

  isStaleAudio(): boolean {
    // Until the controller's flush reaches it, the voice goes on with the reply that was spoken over.
    if (this.open?.cutIn && !this.open.hasReply) return true;
    const stale = this.silenced || performance.now() < this.staleUntil;
    if (stale && this.options.realtimeModel) this.staleUntil = performance.now() + STALE_GAP_MS;
    return stale;
  }

  play(audio: Audio, addon: string): void {
    const turn = this.replying();
    if (!turn) return;
    turn.heard = true;
    this.options.speaker.play(audio, turn.number, addon);
    this.review();
  }

  /** The agent calls off its reply. A controller also does so before each new one, which ends no turn. */
  flush(): void {
    this.options.speaker.flush();
    const turn = this.open;
    if (!turn?.hasReply) return;
    if (turn.spokenOver) this.end('interrupted');
    else Object.assign(turn, { heard: false, texts: [], flushed: true, voiceError: undefined });
    this.review();
  }

  caption(caption: Caption | undefined): void {
    if (!this.hasCollector) this.showCaption(caption);
  }

  onNode({ name, state, error }: NodeEvent): void {
    if (state === 'failed') this.onError(name, error?.message ?? `${name} has failed.`, true);
    this.review();
  }

  /** Another process now stands behind this name. */
  onReplaced(node: string): void {
    this.broken.delete(node);
    if (this.open && this.options.roleOf(node) === 'tts') this.open.voiceError = undefined;
  }

  /** Call it before the message is reported, so that a turn starts before its first message. */
  onMessage(message: MessageEvent): void {
    const { from, to = '', kind, name, dropped, property = {} } = message;
    const role = this.options.roleOf(from);
    if (this.closed || dropped?.reason === 'muted') return;
    const progress = isProgress(message, role, this.open);
    if (kind === 'audio_frame') {
      if (role !== 'tts' && role !== 'realtime') return;
      if (this.open && this.open.voiceError === this.broken.get(from)) this.open.voiceError = undefined;
      this.broken.delete(from);
    } else if (kind === 'cmd') this.onCommand(message);
    else if (kind === 'cmd_result') this.onResult(message);
    else if (name === 'asr_result' && role === 'asr') this.onUserSpeech(from, property.text, property.final);
    else if (name === 'text_data' && role === 'transport') this.onUserSpeech(from, property.text, property.is_final);
    else if (name === 'error') this.onError(from, errorWords(property), property.code === ERROR_CODE.fatal);
    else if (name.startsWith('tts_')) this.onVoiceData(message);
    else if (name.startsWith('mllm_')) this.onModelData(from, name, property);
    else if (name === 'message' && !dropped && this.options.roleOf(to) !== 'transport' && readCaption(property)) {
      this.hasCollector = true;
      this.showCaption(readCaption(property));
    }
    if (this.open && name === 'asr_result' && !dropped) this.open.understood = this.options.hasVoice;
    if (progress) this.review();
  }

  private showCaption(caption: Caption | undefined): void {
    // The user's lines come straight from the recogniser.
    if (!caption || caption.role === 'user' || this.closed) return;
    const turn = this.latest;
    const late =
      turn && turn.number > 0 && !turn.hasReply && !turn.modelReply && this.transcript.continues(caption.text);
    if (this.silenced && !caption.final) return;
    this.transcript.published((turn?.number ?? 0) - (late ? 1 : 0), caption);
  }

  /** The turn that a sign of a reply belongs to. An agent may speak up unasked, as it does to greet. */
  private replying(): Turn | undefined {
    if (this.open || this.silenced) return this.open;
    const greeting = this.latest === undefined;
    const turn = this.begin(greeting ? 0 : ++this.lastNumber);
    // A realtime model may answer before it reports what it heard.
    turn.awaitingInput = this.options.realtimeModel && !greeting;
    return turn;
  }

  private onUserSpeech(from: string, text: unknown, final: unknown): void {
    if (typeof text !== 'string' || !text.trim()) return;
    this.broken.delete(from);
    const expecting = this.options.realtimeModel && !this.open?.spokenOver ? this.latest : this.open;
    let turn = expecting?.awaitingInput ? expecting : undefined;
    if (final === true) {
      turn ??= this.begin(++this.lastNumber);
      turn.awaitingInput = false;
      this.staleUntil = 0;
    } else if (!turn && this.open) this.open.spokenOver = true;
    this.transcript.user(turn?.number ?? this.lastNumber + 1, text, final === true);
  }

  private onCommand({ id, from, to = '', name, property = {} }: MessageEvent): void {
    if (!holdsUpReply(name) || !to || from === PATCHBAY.name) return;
    const turn = name === 'flush' ? this.open : this.replying();
    turn?.pending.set(id, name);
    if (turn && name === 'chat_completion') turn.asked = { node: to, requestId: asString(property.request_id) ?? '' };
    if (turn && name === 'tool_call') this.transcript.toolCall(turn.number, id, property);
  }

  private onResult({ name, result, dropped, property = {} }: MessageEvent): void {
    if (!result?.final || dropped) return;
    this.transcript.toolResult(result.of, property);
    if (this.open?.pending.delete(result.of) && name === 'chat_completion' && result.status === 'error') {
      this.open.chainError = errorWords(property);
    }
  }

  private onVoiceData({ name, to = '', from, dropped, property = {} }: MessageEvent): void {
    if (name === 'tts_flush' && from !== PATCHBAY.name) this.flush();
    const text = name === 'tts_text_input' && from !== PATCHBAY.name ? asString(property.text) : undefined;
    const turn = text?.trim() ? this.replying() : this.open;
    if (!turn) return;
    if (text?.trim()) {
      turn.texts.push(text);
      turn.flushed = false;
      turn.voiceError ??= this.broken.get(to) ?? (dropped?.reason === 'node-down' ? dropped.detail : undefined);
      this.transcript.spoken(turn.number, turn.texts.join(''));
    } else if (name === 'tts_audio_end' && property.reason === END_REASON.error) {
      turn.voiceError ??= `${from} ended the request with an error.`;
    } else if (name === 'tts_audio_end' && property.reason === END_REASON.finished && turn.heard) {
      turn.voiceError = undefined;
    }
  }

  private onModelData(from: string, name: string, { content, final }: JsonObject): void {
    if (name === 'mllm_server_input_transcript') this.onUserSpeech(from, content, final);
    else if (name === 'mllm_client_request_create_response') this.replying();
    else if (name === 'mllm_server_interrupted') {
      this.silenced = false;
      if (this.latest && this.latest !== this.open) this.latest.awaitingInput = false;
      if (!this.open?.heard) return;
      this.open.awaitingInput = false;
      this.staleUntil = performance.now() + STALE_GAP_MS;
      this.options.speaker.flush();
      this.end('interrupted');
    } else if (name === 'mllm_server_output_transcript' && typeof content === 'string' && content.trim()) {
      if (!this.open && this.transcript.continues(content)) return;
      const turn = this.replying();
      if (!turn) return;
      this.staleUntil = 0;
      turn.modelReply = final === true ? 'done' : 'open';
      this.transcript.spoken(turn.number, content);
    }
  }

  private onError(node: string, words: string, fatal: boolean): void {
    if (fatal) this.broken.set(node, words);
    const role = this.options.roleOf(node);
    if (fatal && (role === 'control' || role === 'realtime')) this.firstSign.resolve();
    if (!this.open) return;
    if (role === 'tts') this.open.voiceError ??= words;
    else if (role !== 'tool' && role !== 'other') this.open.chainError ??= words;
  }

  /** Sets the timer that ends the turn unless something more happens. */
  private review(): void {
    clearTimeout(this.timer);
    const turn = this.open;
    if (!turn) return;
    for (const [node, words] of this.broken) {
      if (turn.awaitingInput && ['asr', 'realtime'].includes(this.options.roleOf(node) ?? ''))
        turn.chainError ??= words;
    }
    const { speaker, speech, deadlineMs } = this.options;
    const { afterMs } = turn.verdict(speech(), deadlineMs);
    this.timer = setTimeout(
      () => {
        // The voice takes in a message only after it was reported, so the verdict may have changed.
        const verdict = turn.verdict(speech(), deadlineMs);
        if (verdict.afterMs > afterMs) this.review();
        else if (verdict.outcome === 'deadline') this.cutOff('deadline', verdict.detail);
        else this.end(verdict.outcome, verdict.detail);
      },
      Math.max(afterMs, speaker.queuedMs()),
    );
  }

  private end(outcome: TurnOutcome, detail?: string): void {
    const turn = this.open;
    if (!turn) return;
    clearTimeout(this.timer);
    this.open = undefined;
    if (turn.texts.length > 0) this.replies.set(turn.number, turn.texts);
    this.replies.delete(turn.number - RETRYABLE_TURNS);
    this.transcript.finish(turn.number);
    this.options.emit({ type: 'turn', turn: turn.number, phase: 'end', outcome, detail });
    this.options.onEnd(turn, outcome);
    turn.result.resolve({ turn: turn.number, outcome, detail });
  }
}
