import { quote } from '../conversation/quote';
import type { JsonObject } from '../model/json';
import { MESSAGE } from '../model/message-names';
import type { RunTarget, TurnOutcome } from '../model/run-events';
import { isInside } from '../model/run-status';
import { asLog, type Entry, type EntryOf } from '../trace/entry';
import type { SoundRequest } from '../trace/line-sound';
import { type LivePicture, LiveState } from '../trace/live';
import type { Diagnosis } from './causes';
import { changesBlame } from './changed-since';
import {
  diagnoseFromLogs,
  diagnoseHearing,
  diagnoseHiddenFault,
  diagnoseRun,
  diagnoseTurn,
  replyFault,
} from './diagnose';
import { Evidence, SPEECH_MS } from './evidence';
import { at, faultOf } from './faults';

export const MOST_TURNS = 1000;
const MOST_NAMES = 300;
const MOST_NOTES = 20;
const LONGEST_LINE = 300;
const LONGEST_RECOGNITION_MS = 10_000;
const LONGEST_SPEECH_MS = 60_000;
/** A line begins and ends more softly than what counts as the user's voice. */
const SOFT_EDGE_MS = 250;
/** Speech with no word of a transcript this long after it began is unheard. Without a fault to show, that is soon forgotten. */
const UNHEARD = { waitMs: 4000, forgetMs: 15_000, everyMs: 500 };
/** This is how long a greeting may take to begin: when something is seen to be in its way, and when nothing is. */
export const GREETING_WAIT_MS = { blocked: 400, unexplained: 4000 };
const WITHOUT_AUDIO: TurnOutcome[] = ['silent', 'audio-unavailable', 'deadline'];

export const STAGES = ['transcript', 'token', 'sentence', 'audio'] as const;
export type Stage = (typeof STAGES)[number];

export type TurnNote = { t: number } & ({ kind: 'interrupted' } | { kind: 'swap'; node: string; addon: string });

export interface TurnSummary {
  turn: number;
  /** This is when the user stopped speaking. */
  start: number;
  end?: number;
  outcome?: TurnOutcome;
  /** Only part of the reply was heard. */
  partly?: boolean;
  /** This is when each stage was first reached. */
  stages: Partial<Record<Stage, number>>;
  notes: TurnNote[];
  said?: string;
  /** The user's line is in this part of the microphone's audio. A typed line has none. */
  saidAloud?: SoundRequest;
  reply?: string;
  /** The addon that spoke. */
  voice?: string;
  diagnosis?: Diagnosis;
}

/** An overview is all that is shown of a trace besides its lists. */
export interface TraceOverview extends LivePicture {
  graph?: string;
  target?: RunTarget;
  bridged?: boolean;
  state?: EntryOf<'run'>['state'];
  /** This is how many entries there are. */
  size: number;
  turns: TurnSummary[];
  /** This is what is wrong outside any turn: the run failed, speech goes unheard, or the greeting never began. */
  diagnosis?: Diagnosis;
  /** This is why the agent would be deaf or mute on TEN's runtime, though it may not be here. */
  hiddenFaults: Diagnosis[];
  /** These have been seen so far, and fill the filters. */
  names: string[];
  categories: string[];
  errorLogs: number;
}

/** Folds a run's entries into its overview. A run and its recording pass through the same fold, so they agree. */
export class Summary {
  readonly live = new LiveState();
  readonly evidence = new Evidence();
  private readonly turns = new Map<number, TurnSummary>();
  private readonly names = new Set<string>();
  private readonly categories = new Set<string>();
  private run: Pick<TraceOverview, 'graph' | 'target' | 'bridged' | 'state'> = {};
  private unheard?: Diagnosis;
  private greets = false;
  private withGreeting: string[] = [];
  private runningSince = 0;
  private missedGreeting?: TurnSummary;
  private listenedAt = 0;
  private size = 0;
  private errorLogs = 0;

  /** Tells from the settings whether a greeting is due, for an older recording whose run does not say. */
  useSettings(settings: { node: string; property: JsonObject }[]): void {
    this.withGreeting = settings.filter(({ property }) => property.greeting).map(({ node }) => node);
  }

  add(entry: Entry): void {
    this.awaitGreeting(entry.t);
    this.size++;
    if (asLog(entry)?.level === 'error') this.errorLogs++;
    this.live.add(entry);
    this.evidence.add(entry);
    const current = this.turns.get(entry.during);
    if (entry.type === 'graph' || entry.type === 'node' || entry.type === 'swap') this.noteChange(entry);
    switch (entry.type) {
      case 'run':
        this.run.state = entry.state;
        if (entry.state === 'running') this.runningSince = entry.t;
        if (entry.state === 'starting') this.startRun(entry);
        break;
      case 'message':
        if (this.names.size < MOST_NAMES) this.names.add(entry.name);
        if (current && current.end === undefined) this.markStages(current);
        this.listen(entry.t);
        break;
      case 'log':
        if (entry.category && this.categories.size < MOST_NAMES) this.categories.add(entry.category);
        break;
      case 'turn':
        if (entry.phase === 'start') this.startTurn(entry);
        else this.endTurn(entry);
        break;
      case 'transcript':
        this.addLine(entry);
        break;
      case 'speaker':
        this.addSound(entry);
        break;
      case 'swap':
        if (entry.phase === 'done') note(current, { kind: 'swap', t: entry.t, node: entry.node, addon: entry.to });
        break;
    }
    // The reason often comes a moment after the silence. Stopping makes errors of its own, which are not it.
    if (
      current?.diagnosis?.vague &&
      !current.diagnosis.changedSince &&
      this.run.state === 'running' &&
      tellsOfFault(entry)
    ) {
      current.diagnosis = this.diagnosePresent();
    }
  }

  /**
   * Says why this turn gave no audio. A turn that never began or never ended has the run's own failure, if there is
   * one.
   */
  diagnosisOf(turn: number): Diagnosis | undefined {
    if (turn === 0) this.awaitGreeting(this.runningSince + GREETING_WAIT_MS.unexplained);
    const summary = this.turns.get(turn);
    return summary?.outcome ? summary.diagnosis : diagnoseRun(this.evidence);
  }

  turn(number: number): TurnSummary | undefined {
    return this.turns.get(number);
  }

  overview(now: number): TraceOverview {
    this.awaitGreeting(now);
    const onlyTurn = this.turns.size === 1 ? this.turns.get(0) : undefined;
    const ungreeted =
      onlyTurn === this.missedGreeting && !onlyTurn?.diagnosis?.changedSince ? onlyTurn?.diagnosis : undefined;
    return {
      ...this.run,
      ...this.live.picture(now),
      size: this.size,
      turns: [...this.turns.values()],
      diagnosis: diagnoseRun(this.evidence) ?? this.unheard ?? ungreeted,
      hiddenFaults: this.evidence.hiddenFaults.map(diagnoseHiddenFault),
      names: [...this.names].sort(),
      categories: [...this.categories].sort(),
      errorLogs: this.errorLogs,
    };
  }

  private startRun({
    graph,
    target,
    bridged,
    state,
    greets,
  }: Extract<Entry, { type: 'run'; state: 'starting' }>): void {
    this.run = { graph, target, ...(bridged && { bridged }), state };
    const { controllers } = this.evidence.path;
    this.greets = greets ?? this.withGreeting.some((node) => controllers.length === 0 || controllers.includes(node));
  }

  private noteChange(entry: Entry): void {
    for (const turn of this.turns.values()) {
      if (turn.diagnosis && changesBlame(entry, turn.diagnosis))
        turn.diagnosis = { ...turn.diagnosis, changedSince: true };
    }
    if (this.unheard && changesBlame(entry, this.unheard)) this.unheard = this.evidence.voice = undefined;
  }

  /** A greeting that never begins starts no turn, so it is entered as one here. */
  private awaitGreeting(now: number): void {
    const { greets, turns, run, runningSince: start } = this;
    if (!greets || turns.size > 0 || run.state !== 'running' || !isInside(run)) return;
    if (now - start < GREETING_WAIT_MS.blocked) return;
    const diagnosis = this.diagnosePresent();
    const mayStillCome = ['noGreeting', 'noSession', 'noAudio', 'unanswered', 'logged', 'warned'].includes(
      diagnosis.cause,
    );
    if (mayStillCome && now - start < GREETING_WAIT_MS.unexplained) return;
    this.missedGreeting = { turn: 0, start, end: now, outcome: 'silent', stages: {}, notes: [], diagnosis };
    turns.set(0, this.missedGreeting);
  }

  private diagnosePresent(): Diagnosis {
    return isInside(this.run) ? diagnoseTurn(this.evidence) : diagnoseFromLogs(this.evidence);
  }

  private startTurn({ turn, t }: EntryOf<'turn'>): void {
    // Retry plays a turn again under its old number.
    const { said, reply } = this.turns.get(turn) ?? {};
    this.turns.set(turn, { turn, start: t, stages: {}, notes: [], said, reply });
    if (this.turns.size > MOST_TURNS) this.turns.delete(this.turns.keys().next().value ?? 0);
  }

  private endTurn({ turn, t, outcome, partly, badSound, detail = '' }: Extract<Entry, { phase: 'end' }>): void {
    const summary = this.turns.get(turn);
    if (!summary) return;
    summary.end = t;
    summary.outcome = outcome;
    if (partly) summary.partly = true;
    if (outcome === 'interrupted' || outcome === 'stopped') note(summary, { kind: 'interrupted', t });
    if (turn !== this.evidence.turn.turn) return;
    if (outcome === 'spoken' && partly) summary.diagnosis = replyFault(this.evidence);
    if (!WITHOUT_AUDIO.includes(outcome)) return;
    const frame = this.evidence.turn.passages.audio?.delivered;
    const voice = frame?.from;
    if (badSound) {
      const node = voice ?? this.evidence.path.voices[0] ?? '';
      summary.diagnosis = {
        cause: 'badSound',
        values: { node, error: quote(detail) },
        evidence: frame && at(frame),
        span: badSound,
      };
      return;
    }
    // A reply that broke off has been heard in part, so only a fault that was seen is worth a sentence.
    const brokeOff = summary.stages.audio !== undefined && voice !== undefined;
    summary.diagnosis = brokeOff
      ? (faultOf(this.evidence, voice) ?? replyFault(this.evidence))
      : this.diagnosePresent();
  }

  private markStages(summary: TurnSummary): void {
    for (const stage of ['transcript', 'token', 'sentence'] as const) {
      const { delivered, lost } = this.evidence.turn.passages[stage] ?? {};
      const t = (delivered ?? lost)?.t;
      if (t === undefined || stage in summary.stages) continue;
      summary.stages[stage] = t;
      if (stage !== 'transcript') continue;
      // A spoken turn is announced by its transcript, but the user has been waiting since their last sound.
      const { speechEnd, speechStart } = this.evidence;
      this.evidence.speechEnd = this.evidence.speechStart = undefined;
      if (speechEnd === undefined || !speechStart || t - speechEnd >= LONGEST_RECOGNITION_MS) continue;
      summary.start = speechEnd;
      const from = Math.max(speechStart.t, speechEnd - LONGEST_SPEECH_MS) - SOFT_EDGE_MS;
      summary.saidAloud = { from, to: speechEnd + SOFT_EDGE_MS, of: { microphone: speechStart.microphone } };
    }
  }

  private addLine({ turn, role, text }: EntryOf<'transcript'>): void {
    const summary = this.turns.get(turn);
    if (summary && role === 'user') summary.said = text.slice(0, LONGEST_LINE);
    if (summary && role === 'assistant') summary.reply = text.slice(0, LONGEST_LINE);
  }

  private addSound(entry: EntryOf<'speaker'>): void {
    const summary = entry.action === 'play' ? this.turns.get(entry.turn) : undefined;
    if (!summary || entry.action !== 'play') return;
    summary.stages.audio ??= entry.t;
    summary.voice = entry.addon;
  }

  private listen(now: number): void {
    const { voice } = this.evidence;
    if (this.run.state !== 'running' || (voice && now < this.listenedAt + UNHEARD.everyMs)) return;
    this.listenedAt = now;
    const unheard = voice && voice.ms > SPEECH_MS && now - voice.firstT > UNHEARD.waitMs;
    const found = unheard ? diagnoseHearing(this.evidence) : undefined;
    this.unheard = found?.vague && voice && now - voice.lastT > UNHEARD.forgetMs ? undefined : found;
  }
}

function note(summary: TurnSummary | undefined, entry: TurnNote): void {
  if (summary && summary.notes.length < MOST_NOTES) summary.notes.push(entry);
}

function tellsOfFault(entry: Entry): boolean {
  if (entry.type === 'log') return entry.level === 'error' || entry.level === 'warn';
  if (entry.type === 'node') return entry.state === 'failed';
  return entry.type === 'message' && (entry.name === MESSAGE.error || entry.result?.status === 'error');
}
