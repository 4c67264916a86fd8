import type { Role } from '../model/app';
import type { NodeEvent, RunNode } from '../model/run-events';
import { audioMs, type Entry, type MessageEntry } from '../trace/entry';
import { quote, reportedError, resultError } from '../trace/payloads';
import { isTranscript, type Milestone, milestoneOf } from './milestones';

/** A frame louder than this is taken for speech. */
const VOICE_PEAK = 0.04;
/** Less sound than this, and then a pause, is noise. */
export const SPEECH_MS = 600;
const PAUSE_MS = 700;
const MOST_PENDING = 200;

export interface Complaint {
  seq: number;
  text: string;
}

export interface NodeEvidence extends RunNode, Pick<NodeEvent, 'state' | 'error'> {
  /** Of its last change of state. */
  seq: number;
  /** It has sent something that shows it at work. */
  worked?: boolean;
  /** Its first `error` message and its first error in the log, since the turn began or else since it last worked. */
  reported?: Complaint & { during: number };
  logged?: Complaint & { during: number };
}

/** How a milestone's messages fared. With several receivers, both can be set. */
export interface Passage {
  delivered?: MessageEntry;
  lost?: MessageEntry;
}

export interface TurnEvidence {
  turn: number;
  passages: Partial<Record<Milestone, Passage>>;
  /** The last command that each node answered with an error. */
  refusals: Map<string, Complaint & { name: string }>;
  /** The first message of each node that was dropped for more than being unconnected, which is routine. */
  drops: Map<string, MessageEntry>;
  /** An inert stand-in that was handed the user's words, as a turn detector is. */
  inertReader?: string;
}

/** The user's voice since the last transcript. */
export interface Voice {
  firstT: number;
  lastT: number;
  ms: number;
}

function newTurn(turn: number): TurnEvidence {
  return { turn, passages: {}, refusals: new Map(), drops: new Map() };
}

/** What a diagnosis needs to know of a run: the state of its nodes, and how far the present turn has come. */
export class Evidence {
  readonly nodes = new Map<string, NodeEvidence>();
  /** Commands with no final result yet, oldest first. */
  readonly pending = new Map<number, MessageEntry>();
  /** How the audio that each node has sent fared, and whom it reached. */
  readonly audioOut = new Map<string, Passage & { receivers: string[] }>();
  turn = newTurn(0);
  voice?: Voice;
  /** When the user last fell silent before a final transcript. */
  speechEnd?: number;
  runError?: string;
  private speaksBySentence = false;

  readonly roleOf = (node: string | undefined): Role | undefined => this.nodes.get(node ?? '')?.role;

  withRole(...roles: Role[]): NodeEvidence | undefined {
    return [...this.nodes.values()].find((node) => roles.includes(node.role));
  }

  add(entry: Entry): void {
    const { seq, during } = entry;
    if (entry.type === 'message') {
      this.addMessage(entry);
    } else if (entry.type === 'log') {
      const node = entry.level === 'error' ? this.nodes.get(entry.node ?? '') : undefined;
      if (node && node.logged?.during !== during) node.logged = { seq, during, text: quote(entry.text) };
    } else if (entry.type === 'node') {
      const { name, addon, role, standIn, state, error } = entry;
      const before = this.nodes.get(name);
      const lasting = state !== 'starting' && before?.addon === addon ? before : undefined;
      this.nodes.set(name, { ...lasting, name, addon, role, standIn, state, error, seq });
    } else if (entry.type === 'swap' && entry.phase === 'done') {
      this.forgive(entry.node);
    } else if (entry.type === 'turn' && entry.phase === 'start') {
      this.turn = newTurn(entry.turn);
    } else if (entry.type === 'run' && entry.state === 'starting') {
      for (const node of entry.nodes) this.nodes.set(node.name, { ...node, state: 'starting', seq });
    } else if (entry.type === 'run' && entry.state === 'failed') {
      this.runError = quote(entry.error);
    }
  }

  private forgive(name: string): void {
    const node = this.nodes.get(name);
    if (node) node.reported = node.logged = undefined;
  }

  private addMessage(message: MessageEntry): void {
    const { seq, during, from, dropped, result } = message;
    if (dropped?.reason === 'muted') return;
    const sender = this.nodes.get(from);
    const error = reportedError(message);
    if (sender && !error && !result && message.name !== 'metrics') sender.worked = true;
    if (sender && error && sender.reported?.during !== during) sender.reported = { seq, during, text: error };
    if (dropped && dropped.reason !== 'no-route' && !this.turn.drops.has(from)) this.turn.drops.set(from, message);

    if (message.kind === 'cmd' && !dropped) this.pending.set(message.id, message);
    if (this.pending.size > MOST_PENDING) this.pending.delete(this.pending.keys().next().value ?? 0);
    const command = result && this.pending.get(result.of);
    // A timeout is the runtime's word that no answer came.
    if (result?.final && resultError(message) !== 'Path timeout') {
      this.pending.delete(result.of);
      if (result.status === 'error' && command?.during === during) {
        this.turn.refusals.set(from, { seq, name: command.name, text: resultError(message) });
      }
    }
    if (message.audio) this.addAudio(message);
    if (message.name === 'text_data' && this.nodes.get(message.to ?? '')?.standIn === 'inert') {
      this.turn.inertReader = message.to;
    }

    const milestone = milestoneOf(message, this.roleOf);
    if (isTranscript(message, this.roleOf)) {
      if (this.voice && sender?.standIn !== 'typed-text') this.speechEnd = this.voice.lastT;
      this.voice = undefined;
    }
    // What still trickles in from an interrupted reply belongs to no milestone of this turn.
    const late =
      (milestone === 'token' && result && command?.during !== during) ||
      (milestone === 'audio' && this.speaksBySentence && !this.turn.passages.sentence);
    if (!milestone || late) return;
    this.pass(milestone, message);
  }

  private pass(milestone: Milestone, message: MessageEntry): void {
    const passage = this.turn.passages[milestone] ?? {};
    this.turn.passages[milestone] = passage;
    if (message.dropped) passage.lost ??= message;
    else passage.delivered ??= message;
    if (milestone === 'sentence') this.speaksBySentence = true;
    const sender = this.nodes.get(message.from);
    const complaint = sender?.reported ?? sender?.logged;
    if (complaint && complaint.during < message.during) this.forgive(message.from);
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
      this.voice = { firstT: voice?.firstT ?? t, lastT: t, ms: (voice?.ms ?? 0) + audioMs(audio) };
    }
  }
}
