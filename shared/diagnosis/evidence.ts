import { readCaption } from '../conversation/captions';
import { type Milestone, milestoneOf, userSpeechIn } from '../conversation/milestones';
import { quote } from '../conversation/quote';
import { type SpeechPath, speechPath } from '../graph/speech-path';
import type { EdgeKey, Role } from '../model/app';
import { asString } from '../model/json';
import { MESSAGE } from '../model/message-names';
import type { HiddenFault, NodeEvent, RunGraph, RunNode } from '../model/run-events';
import { audioMs, type Entry, type LogEntry, type MessageEntry } from '../trace/entry';
import { reportedError, resultError } from '../trace/payloads';
import { type Complaint, LogListener, rankOf } from './complaints';

/** A frame louder than this is taken for speech. */
const VOICE_PEAK = 0.04;
/** Less sound than this, and then a pause, is noise. */
export const SPEECH_MS = 600;
const PAUSE_MS = 700;
const MOST_PENDING = 200;

/** A reply goes on whether or not these arrive. */
const INCIDENTAL: string[] = [
  MESSAGE.flush,
  MESSAGE.abort,
  MESSAGE.caption,
  MESSAGE.metrics,
  MESSAGE.error,
  MESSAGE.ttsFlush,
  MESSAGE.ttsFlushEnd,
  MESSAGE.ttsAudioStart,
  MESSAGE.ttsAudioEnd,
  MESSAGE.ttsTextResult,
  MESSAGE.toolRegister,
  MESSAGE.userLeft,
];

/** An LLM addon may pass the reason on in its result, or only log the vendor's last chunk. */
const FINISH_REASON = /(?:finish|stop)_?reason\W{1,6}(\w+)/i;

export interface NodeEvidence extends RunNode, Pick<NodeEvent, 'state' | 'error'> {
  /** The position of its last change of state. */
  seq: number;
  /** Its present process got through its start. */
  started?: boolean;
  /** It has sent something that shows it at work. */
  worked?: boolean;
  /** The position of the last message with which it carried a turn on. The chain got past whatever came before. */
  passedAt?: number;
  /** The most telling one of the latest turn in which it had any. */
  complaint?: Complaint;
  logs?: LogListener;
}

/** This says how a milestone's messages fared. With several receivers, both can be set. */
export interface Passage {
  delivered?: MessageEntry;
  lost?: MessageEntry;
}

export interface TurnEvidence {
  turn: number;
  passages: Partial<Record<Milestone, Passage>>;
  /** The last command that each node answered with an error. */
  refusals: Map<string, { seq: number; name: string; text: string }>;
  /** The last message of each node that a reply may depend on, and that was dropped for more than being unconnected. */
  drops: Map<string, MessageEntry>;
  /** The controller has handed the user's words to another node, such as a turn detector, and got `back` its verdict. */
  detour?: { out: MessageEntry; back?: MessageEntry };
  toolCall?: MessageEntry;
  /** A realtime model has been asked to respond. */
  askedModel?: boolean;
  /** The LLM has streamed reasoning. */
  reasoning?: MessageEntry;
  /** This says why the LLM stopped, in its vendor's word. */
  finish?: { reason: string; at: { type: 'message' | 'log'; seq: number } };
}

/** The user's voice since the last transcript. */
export interface UserVoice {
  microphone: string;
  firstT: number;
  lastT: number;
  ms: number;
}

function newTurn(turn: number): TurnEvidence {
  return { turn, passages: {}, refusals: new Map(), drops: new Map() };
}

/** This is what a diagnosis needs to know of a run: the state of its nodes, and how far the present turn has come. */
export class Evidence {
  readonly nodes = new Map<string, NodeEvidence>();
  /** Commands with no final result yet, oldest first. */
  readonly pending = new Map<number, MessageEntry>();
  /** This is how the audio that each node has sent fared, and whom it reached. */
  readonly audioOut = new Map<string, Passage & { receivers: string[] }>();
  turn = newTurn(0);
  voice?: UserVoice;
  /** This is when the user last fell silent before a final transcript. */
  speechEnd?: number;
  /** This is when and where the user began the line that has had no final transcript yet. */
  speechStart?: { t: number; microphone: string };
  runError?: string;
  edges: EdgeKey[] = [];
  path: SpeechPath = speechPath({ nodes: [], edges: [] });
  hiddenFaults: HiddenFault[] = [];
  /** A realtime model's announcement of its session, if that reached nobody. */
  unheardSession?: MessageEntry;

  private anyTurn = false;

  readonly roleOf = (node: string | undefined): Role | undefined => this.nodes.get(node ?? '')?.role;

  withRole(...roles: Role[]): NodeEvidence | undefined {
    const { ears, voices } = this.path;
    const fitting = [...this.nodes.values()].filter((node) => roles.includes(node.role));
    return fitting.find(({ name }) => ears.includes(name) || voices.includes(name)) ?? fitting[0];
  }

  /** The nodes that a message of this milestone is meant for, where the graph has any. */
  receiversOf(milestone: Milestone): string[] {
    if (milestone === 'sentence') return this.path.voices;
    if (milestone === 'request') return [...this.nodes.keys()].filter((name) => this.roleOf(name) === 'llm');
    return milestone === 'transcript' || milestone === 'joined' ? this.path.controllers : [];
  }

  add(entry: Entry): void {
    const { seq } = entry;
    if (entry.type === 'message') {
      this.addMessage(entry);
    } else if (entry.type === 'log') {
      this.addLog(entry);
    } else if (entry.type === 'node') {
      const { name, addon, role, standIn, state, error } = entry;
      const before = this.nodes.get(name);
      const lasting = state !== 'starting' && before?.addon === addon ? before : undefined;
      const started = state === 'running' || lasting?.started;
      this.nodes.set(name, { ...lasting, name, addon, role, standIn, state, error, seq, started });
    } else if (entry.type === 'swap' && entry.phase === 'done') {
      const node = this.nodes.get(entry.node);
      if (node) node.complaint = undefined;
    } else if (entry.type === 'turn' && entry.phase === 'start') {
      // The greeting's turn starts with its first words, but the join that led to them belongs to it too.
      if (this.anyTurn || entry.turn > 0) this.turn = newTurn(entry.turn);
      this.anyTurn = true;
    } else if (entry.type === 'graph' || (entry.type === 'run' && entry.state === 'starting')) {
      this.useGraph(entry, seq);
    } else if (entry.type === 'run' && entry.state === 'failed') {
      this.runError = quote(entry.error);
    }
  }

  private useGraph(graph: RunGraph, seq: number): void {
    const before = new Map(this.nodes);
    this.nodes.clear();
    for (const node of graph.nodes)
      this.nodes.set(node.name, { state: 'starting', seq, ...before.get(node.name), ...node });
    this.edges = graph.edges;
    this.path = speechPath(graph);
    this.hiddenFaults = graph.hiddenFaults ?? [];
    this.audioOut.clear();
  }

  private addComplaint(node: NodeEvidence, complaint: Complaint): void {
    const { complaint: known } = node;
    const outranked = !known || rankOf(complaint) > rankOf(known);
    // A bad key is often reported once, at the start, and only vaguer errors follow in each turn.
    const newer = known && known.during !== complaint.during && rankOf(complaint) === rankOf(known);
    if (outranked || newer) node.complaint = complaint;
  }

  private addLog(log: LogEntry): void {
    const node = this.nodes.get(log.node ?? '');
    if (!node) return;
    node.logs ??= new LogListener();
    const complaint = node.logs.read(log);
    if (complaint) this.addComplaint(node, complaint);
    if (node.name === this.turn.passages.request?.delivered?.to) this.noteFinish(log.text, 'log', log.seq);
  }

  private noteFinish(text: string, type: 'message' | 'log', seq: number): void {
    const reason = FINISH_REASON.exec(text)?.[1]?.toLowerCase();
    if (reason && reason !== 'none' && reason !== 'null') this.turn.finish = { reason, at: { type, seq } };
  }

  private addMessage(message: MessageEntry): void {
    const { seq, during, from, name, dropped, result } = message;
    if (dropped?.reason === 'muted') return;
    const sender = this.nodes.get(from);
    const error = reportedError(message);
    if (sender && !error && !result && name !== MESSAGE.metrics) sender.worked = true;
    if (sender && error) this.addComplaint(sender, { how: 'reported', seq, during, text: error });
    const caption = message.kind === 'data' && readCaption(message.property);
    if (dropped && dropped.reason !== 'no-route' && !caption && !INCIDENTAL.includes(name))
      this.turn.drops.set(from, message);
    if (name === MESSAGE.realtimeReady) this.unheardSession = dropped && message;
    if (name === MESSAGE.realtimeRespond && !dropped) this.turn.askedModel = true;
    if (name === MESSAGE.toolCall && !result) this.turn.toolCall = message;
    if (name === MESSAGE.text && !caption) this.addDetour(message);
    if (message.audio) this.addAudio(message);
    if (userSpeechIn(message, this.roleOf)) {
      if (this.voice && sender?.standIn !== 'typed-text') {
        this.speechEnd = this.voice.lastT;
        this.speechStart ??= { t: this.voice.firstT, microphone: this.voice.microphone };
      }
      this.voice = undefined;
    }

    const command = this.followCommand(message);
    const milestone = milestoneOf(message, this.roleOf);
    // What still trickles in from an interrupted request belongs to no milestone of this turn.
    if (result && command?.during !== during) return;
    if (result && command?.to === this.turn.passages.request?.delivered?.to) this.addAnswer(message, milestone);
    if (milestone && this.isOnPath(milestone, command ?? message)) this.pass(milestone, message);
  }

  /** Keeps track of what is unanswered. For a result, it gives the command. */
  private followCommand(message: MessageEntry): MessageEntry | undefined {
    const { seq, during, from, result } = message;
    if (message.kind === 'cmd' && !message.dropped) this.pending.set(message.id, message);
    if (this.pending.size > MOST_PENDING) this.pending.delete(this.pending.keys().next().value ?? 0);
    const command = result && this.pending.get(result.of);
    // A timeout is the runtime's word that no answer came.
    if (result?.final && resultError(message) !== 'Path timeout') {
      this.pending.delete(result.of);
      if (result.status === 'error' && command?.during === during && !INCIDENTAL.includes(command.name)) {
        this.turn.refusals.set(from, { seq, name: command.name, text: resultError(message) });
      }
    }
    return command;
  }

  private addAnswer(result: MessageEntry, milestone: Milestone | undefined): void {
    if (milestone) return;
    if (asString(result.property?.type)?.includes('reasoning')) this.turn.reasoning ??= result;
    else this.noteFinish(JSON.stringify(result.property ?? {}), 'message', result.seq);
  }

  private addDetour(message: MessageEntry): void {
    const { detour } = this.turn;
    const toSide = ['other', undefined].includes(this.roleOf(message.to)) && message.to !== undefined;
    if (this.path.controllers.includes(message.from) && toSide) this.turn.detour = { out: message };
    else if (detour && detour.out.to === message.from && (message.property?.is_final || message.dropped))
      detour.back = message;
  }

  /** A second recogniser, or a tool that asks a model of its own, carries no turn on. */
  private isOnPath(milestone: Milestone, { from, kind }: MessageEntry): boolean {
    const { controllers, ears, microphones, voices } = this.path;
    if (milestone === 'transcript') return ears.includes(from) || microphones.includes(from);
    if (milestone === 'audio') return voices.includes(from);
    return kind !== 'cmd' || milestone === 'joined' || controllers.length === 0 || controllers.includes(from);
  }

  private pass(milestone: Milestone, message: MessageEntry): void {
    const passage = this.turn.passages[milestone] ?? {};
    this.turn.passages[milestone] = passage;
    const meant = (entry?: MessageEntry): boolean => this.receiversOf(milestone).includes(entry?.to ?? '');
    const field = message.dropped ? 'lost' : 'delivered';
    if (!passage[field] || (meant(message) && !meant(passage[field]))) passage[field] = message;
    const sender = this.nodes.get(message.from);
    if (!sender) return;
    sender.passedAt = message.seq;
    // A voice that goes on after an error in this turn has still left something out.
    if (milestone !== 'audio' || sender.complaint?.during !== message.during) sender.complaint = undefined;
  }

  private addAudio(frame: MessageEntry): void {
    const { from, t, audio } = frame;
    if (!audio || !this.nodes.has(from)) return;
    const out = this.audioOut.get(from) ?? { receivers: [] };
    const others = out.receivers.filter((receiver) => receiver !== frame.to);
    this.audioOut.set(
      from,
      frame.dropped || frame.to === undefined
        ? { lost: frame, delivered: others.length > 0 ? out.delivered : undefined, receivers: others }
        : {
            lost: out.lost?.to === frame.to ? undefined : out.lost,
            delivered: frame,
            receivers: [...others, frame.to],
          },
    );
    if (this.roleOf(from) === 'transport' && audio.peak > VOICE_PEAK) {
      // Clicks and coughs must not add up to speech.
      const noise = this.voice && this.voice.ms < SPEECH_MS && t - this.voice.lastT > PAUSE_MS;
      const voice = noise ? undefined : this.voice;
      this.voice = { microphone: from, firstT: voice?.firstT ?? t, lastT: t, ms: (voice?.ms ?? 0) + audioMs(audio) };
    }
  }
}
