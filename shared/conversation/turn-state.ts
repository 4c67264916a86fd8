import { durationMs } from '../audio/pcm';
import { type PathGraph, type SpeechPath, speechPath } from '../graph/speech-path';
import type { Role } from '../model/app';
import type { Audio, SpeakerEvent, TranscriptEvent, TurnEvent, TurnResult } from '../model/run-events';
import { type JudgeReply, judgeReply } from './judge-reply';
import { Transcript } from './transcript';
import { type Ending, Turn } from './turn';
import { Voice } from './voice';

const RETRYABLE_TURNS = 200;

export interface TurnOptions {
  /** A turn ends when it has waited this long for something. */
  deadlineMs: number;
  /** Someone is listening, so a turn lasts until its audio has played. */
  realTime: boolean;
  /** The agent is seen from outside, by the captions and the audio that its client gets. */
  fromClient?: boolean;
  /** This takes the place of the sound checks, for a caller whose frames are not meant to be speech. */
  judge?: JudgeReply;
}

/** This is what the reader of turns makes of a run. */
export type TurnOutput = TurnEvent | TranscriptEvent | SpeakerEvent;

/** The state of a conversation. It has no clock: `now` is the time of the latest input. */
export class TurnState {
  now = 0;
  /** The outputs of the input that is being read. */
  outputs: TurnOutput[] = [];
  path: SpeechPath = speechPath({ nodes: [], edges: [] });
  readonly roles = new Map<string, Role>();
  /** The latest turn, under way or not. */
  latest?: Turn;
  open?: Turn;
  /** The highest number that a turn has had. Retry opens a lower one again. */
  lastNumber = 0;
  /** The reply was cut off by Stop or a deadline, and nothing more of it may sound. */
  silenced = false;
  closed = false;
  /** Until this time, a realtime model's audio is taken for that of a reply that was cut off. */
  staleUntil = 0;
  /** Captions come slowly through a collector, so once they are seen on their way to one, its output is ignored. */
  seesPlainCaptions = false;
  /** The last turn ended with its voice waiting for more text, which holds up any later request. */
  requestLeftOpen = false;
  /** These nodes have crashed or reported a fatal error, and have not worked since. */
  readonly broken = new Map<string, string>();
  /** This is what each recent turn gave its voice, for Retry. */
  readonly replies = new Map<number, string[]>();
  /** This holds each sender's latest message and what has been read from it, since each receiver brings a copy. */
  readonly lastSent = new Map<string, { id: number; read: Set<string> }>();
  readonly transcript = new Transcript((line) => this.outputs.push(line));
  private readonly voices = new Map<string, Voice>();
  private playingUntil = 0;

  constructor(readonly options: TurnOptions) {}

  readonly roleOf = (node: string | undefined): Role | undefined => this.roles.get(node ?? '');

  /** Says whether a realtime model does the speaking. */
  get realtime(): boolean {
    return !this.options.fromClient && this.path.voices.some((node) => this.roleOf(node) === 'realtime');
  }

  useGraph(graph: PathGraph): void {
    this.roles.clear();
    for (const { name, role } of graph.nodes) this.roles.set(name, role);
    this.path = speechPath(graph);
  }

  /** Gives nothing unless the node is a text-to-speech node. */
  voiceOf(node: string | undefined): Voice | undefined {
    if (node === undefined || this.roleOf(node) !== 'tts') return undefined;
    const voice = this.voices.get(node) ?? new Voice();
    this.voices.set(node, voice);
    return voice;
  }

  /** Tells how much audio the speaker has been handed but has not played at `t`. */
  queuedMs(t: number): number {
    return Math.max(0, this.playingUntil - t);
  }

  /** Tells how and when the open turn ends, unless something more happens. */
  ending(): (Ending & { at: number }) | undefined {
    const { open, options } = this;
    if (!open) return undefined;
    const voices = this.path.voices.flatMap((node) => this.voiceOf(node) ?? []);
    const speech = {
      state: voices.map(({ state }) => state).find((state) => state !== 'idle') ?? ('idle' as const),
      lostText: voices.map(({ lostText }) => lostText).find(Boolean),
    };
    const ending = options.fromClient
      ? open.endingForClient(options.deadlineMs)
      : open.ending(speech, options.deadlineMs);
    return { ...ending, at: Math.max(open.movedAt + ending.afterMs, this.playingUntil) };
  }

  /** Notes that the open turn has moved on, which puts off its end. */
  progress(): void {
    if (this.open) this.open.movedAt = this.now;
  }

  begin(number = ++this.lastNumber): Turn {
    const turn = new Turn(number, this.now);
    const { latest, open } = this;
    turn.cutIn = Boolean((open || this.silenced) && (latest?.texts.length || latest?.cutIn));
    // A client gets no flush, and has to silence its own speaker.
    if (open && this.options.fromClient) this.flushSpeaker();
    this.end({ outcome: 'interrupted' });
    this.open = this.latest = turn;
    this.silenced = false;
    if (this.realtime) turn.reply = 'open';
    this.outputs.push({ type: 'turn', turn: number, phase: 'start' });
    return turn;
  }

  /** The turn that a sign of a reply belongs to. An agent may speak up unasked, as it does to greet. */
  replying(): Turn | undefined {
    if (this.open || this.silenced) return this.open;
    const greeting = this.latest === undefined;
    const turn = this.begin(greeting ? 0 : undefined);
    // A realtime model may answer before it reports what it heard.
    turn.awaitingInput = this.realtime && !greeting;
    return turn;
  }

  play(audio: Audio, addon: string): void {
    const turn = this.replying();
    if (!turn) return;
    turn.hear(audio);
    if (this.options.realTime) this.playingUntil = Math.max(this.playingUntil, this.now) + durationMs(audio);
    this.outputs.push({ type: 'speaker', action: 'play', turn: turn.number, addon, audio });
    this.progress();
  }

  flushSpeaker(): void {
    this.playingUntil = 0;
    this.open?.forgetFrames();
    this.outputs.push({ type: 'speaker', action: 'flush' });
  }

  /** Ends the turn against the agent's will, and mutes the rest of its reply. */
  cutOff(result: Omit<TurnResult, 'turn'>): void {
    this.flushSpeaker();
    if (!this.open) return;
    this.silenced = true;
    this.end(result);
  }

  end({ outcome, detail, partly }: Omit<TurnResult, 'turn'>): void {
    const turn = this.open;
    if (!turn) return;
    const { judge = judgeReply, fromClient } = this.options;
    // A client sees the text that is shown, which need not be the text that is spoken.
    const text = (!fromClient && turn.texts.join('')) || undefined;
    const [voice, ...others] = this.path.voices;
    const pace = others.length === 0 ? this.voiceOf(voice)?.traits.pace : undefined;
    const judged = outcome === 'spoken' && !partly && turn.frames.length > 0 ? judge(turn, text, pace) : undefined;
    turn.forgetFrames();
    this.open = undefined;
    if (turn.texts.length > 0) this.replies.set(turn.number, turn.texts);
    this.replies.delete(turn.number - RETRYABLE_TURNS);
    this.transcript.finish(turn.number);
    this.outputs.push({
      type: 'turn',
      turn: turn.number,
      phase: 'end',
      outcome,
      detail,
      ...(partly && { partly }),
      ...judged,
    });
    // After a barge-in the controller decides what is flushed.
    if (outcome === 'interrupted') return;
    const voices = [...this.voices.values()];
    if (this.silenced) for (const each of voices) each.flush(this.now);
    this.requestLeftOpen = voices.some(({ state }) => state === 'open');
    for (const each of voices) each.settle();
  }
}
