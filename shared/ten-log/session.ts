import { type Cause, type Diagnosis, inEnglish } from '../diagnosis/causes';
import type { App, Graph } from '../model/app';
import type { RunGraph } from '../model/run-events';
import type { Playback } from '../recording/playback';
import { PlaybackBuilder } from '../recording/playback';
import { type Entry, type KeptEvent, splitAudio } from '../trace/entry';
import { type Finding, findingAt } from './finding';
import { LoggedMessages } from './messages';
import type { NodeRecord } from './nodes';
import type { LogRecord } from './records';
import type { LogShelf } from './shelves';
import { signIn } from './signs';
import { TenProcess } from './ten-process';
import { claimOf, runtimeTroubleIn, SPEECH_ROLES, sendsTextToVoice, standingComplaint, USUAL_VOICE } from './troubles';
import { LoggedTurns, type TimedOutput } from './turns';

const MOST_FINDINGS = 20;
const MOST_REPLAYED = 5000;
const REMEMBERED_RECORDS = 500;
/** A node that has been in one step of its start for so long when the log ends is taken to hang there. */
const START_MS = 10_000;
/** These never follow from a fatal fault, and may well have led to it. */
const NO_CONSEQUENCES: Cause[] = ['keyRefused', 'regionRefused', 'nodeFileRefused'];
const CRASHES: Cause[] = ['crashed', 'addonCrashed', 'appCrashed', 'aborted'];

/** This is what one TEN process wrote into a log. */
export interface ReadSession {
  /** This is its channel, its container or its process id. */
  name: string;
  /** It began at this time, in milliseconds since 1970. */
  time?: number;
  line: number;
  findings: Finding[];
  graphName: string;
  graph: RunGraph;
  /** This is the given app's graph that it ran. */
  given?: Graph;
  playback: Playback;
  spokenTurns: number;
}

function isLoud({ level }: LogRecord): boolean {
  return level === 'error' || level === 'warn';
}

/** Makes a trace and findings of the records of one TEN process. */
export class Session {
  readonly ten = new TenProcess();
  name = '';
  pid?: string;
  private readonly playback: PlaybackBuilder;
  private readonly messages = new LoggedMessages(this.ten.nodes);
  private readonly turns = new LoggedTurns((output) => this.addOutput(output));
  /** These are the faults that do not end the app, by cause and node. */
  private readonly troubles = new Map<string, Finding>();
  /** These are the records behind the entries that a diagnosis may point to, by `seq`. */
  private readonly recent = new Map<number, NodeRecord>();
  private readonly complaints = new Map<string, { seq: number; record: NodeRecord }>();
  private readonly shownStates = new Map<string, string>();
  private shownVersion = 0;
  private given?: Graph;
  private first?: LogRecord;
  /** The controller first sent text to be spoken in this record. */
  private firstText?: NodeRecord;
  private last?: NodeRecord;
  private time?: number;
  private t = 0;
  private spokenTurns = 0;
  private closed = false;

  constructor(
    readonly shelf: LogShelf,
    private readonly mask: (text: string) => string,
    private readonly app: App | undefined,
  ) {
    this.playback = new PlaybackBuilder(shelf, MOST_REPLAYED);
    // A diagnosis follows the messages only on this target, and a log's are rebuilt for just that.
    this.playback.add({ type: 'run', state: 'starting', target: 'embedded', graph: '', nodes: [], edges: [], t: 0 });
    this.playback.add({ type: 'run', state: 'running', t: 0 });
  }

  read(raw: LogRecord): void {
    this.first ??= raw;
    this.time ??= raw.time;
    if (raw.time !== undefined && this.time !== undefined) this.t = Math.max(this.t, raw.time - this.time);
    this.turns.passTime(this.t);
    // The line that tells of a signal has no time, and the next one says how long the last turn had waited.
    if (this.ten.faults.closing && raw.time !== undefined) this.close(true);
    // Whatever may be quoted is masked before it is cut short. The other lines are masked when they are shown.
    if (isLoud(raw) || raw.writer === 'printed') raw.text = this.mask(raw.text);
    this.last = this.ten.read(raw, (record) => this.keep(record));
    this.showFaults();
  }

  private keep(record: NodeRecord): void {
    const { ten, t } = this;
    if (!this.given && this.app) this.findGraph(this.app);
    const { node, level, category, text, line } = record;
    const stopping = ten.faults.closing || ten.nodes.all.get(node ?? '')?.stopping;
    const sign = node === undefined || stopping ? undefined : signIn(text, this.mask);
    const messages = sign && node ? this.messages.read(sign, node) : [];
    this.showNodes();
    if (sign?.role === 'tts' || (record.file === 'tts2.py' && !stopping)) this.turns.seesVoice = true;
    record.seq = this.playback.store.size;
    this.add({ type: 'log', node, level, category, text, line, t }, stopping ? undefined : record);
    for (const message of messages) {
      // A turn starts before the message that starts it, as it does in a run.
      this.turns.read(message, t);
      this.add({ ...message, t }, record);
    }
    if (!stopping && sendsTextToVoice(record)) this.firstText ??= record;
    const lost = isLoud(record) && !stopping && record.writer === 'runtime' && runtimeTroubleIn(record, ten.nodes);
    if (lost) this.addTrouble({ ...lost, evidence: { type: 'log', seq: record.seq } });
  }

  finish(): ReadSession {
    const { ten, playback, first, given } = this;
    ten.faults.end();
    this.showFaults();
    this.close(ten.faults.closing);
    const fatal = ten.faults.found;
    const troubles = [...this.troubles.values()].filter(
      ({ cause, vague }) =>
        (fatal.length === 0 || NO_CONSEQUENCES.includes(cause)) && (!vague || !this.turns.spoke || cause === 'noAudio'),
    );
    // What a transport or a tool merely logs is less likely to be why the agent was silent.
    const aside = ({ cause, values }: Finding): number =>
      Number(cause === 'logged' && !SPEECH_ROLES.includes(ten.nodes.all.get(values.node ?? '')?.role ?? 'other'));
    const seen = troubles.filter(({ vague }) => !vague).sort((a, b) => aside(a) - aside(b) || a.line - b.line);
    const explained = [...fatal, ...seen];
    const findings = explained.length > 0 ? explained : [...this.hungNodes(), ...troubles];
    return {
      name: this.name,
      time: this.time,
      line: first?.line ?? 0,
      findings,
      graphName: given?.name ?? ten.graph?.name ?? '',
      graph: this.graph(),
      given,
      playback: playback.finish(),
      spokenTurns: this.spokenTurns,
    };
  }

  /** A graph is known by its name, or in a log that has no start by a node that no other graph has. */
  private findGraph({ graphs }: App): void {
    const { graph, nodes } = this.ten;
    if (!graph && nodes.version === this.shownVersion) return;
    const hasAll = ({ flat }: Graph): boolean =>
      [...nodes.all.keys()].every((name) => flat.nodes.some((node) => node.name === name));
    const fitting = graphs.filter((each) => (graph?.name ? each.name === graph.name : hasAll(each)));
    if (fitting.length !== 1 || !fitting[0]) return;
    this.given = fitting[0];
    nodes.give(this.given.flat.nodes, graph ? 'starting' : 'running');
  }

  private graph(): RunGraph {
    const nodes = [...this.ten.nodes.all.values()].map(({ name, addon, role }) => ({ name, addon, role }));
    const names = new Map(this.given?.flat.nodes.map(({ id, name }) => [id, name]));
    const edges = (this.given?.flat.edges ?? []).map(({ from, to, kind, name }) => ({
      from: names.get(from) ?? from,
      to: names.get(to) ?? to,
      kind,
      name,
    }));
    return { nodes, edges };
  }

  /** Keeps an event. `record` is given where a diagnosis may come to point at it. */
  private add(event: KeptEvent, record?: NodeRecord): Entry {
    const entry = this.playback.add(event);
    const node = entry.type === 'message' ? entry.from : record?.node;
    if (!record || node === undefined) return entry;
    if (entry.type === 'message') this.recent.set(entry.seq, record);
    if (this.recent.size > 2 * REMEMBERED_RECORDS) {
      for (const seq of [...this.recent.keys()].slice(0, REMEMBERED_RECORDS)) this.recent.delete(seq);
    }
    if (this.playback.summary.evidence.nodes.get(node)?.complaint?.seq === entry.seq) {
      this.complaints.set(node, { seq: entry.seq, record });
      if (record.level === 'error' && !this.turns.spoke) this.pin(entry.seq);
    }
    return entry;
  }

  private pin(seq: number): void {
    this.shelf.pin(this.playback.store.segmentOf(seq)?.index ?? 0);
  }

  private showNodes(): void {
    const { nodes } = this.ten;
    if (nodes.version === this.shownVersion) return;
    this.shownVersion = nodes.version;
    const graph = this.graph();
    const shape = JSON.stringify(graph.nodes);
    if (this.shownStates.get('') !== shape) {
      this.shownStates.set('', shape);
      this.add({ type: 'graph', ...graph, t: this.t });
      this.turns.useGraph(graph);
    }
    for (const { name, addon, role, state } of nodes.all.values()) {
      const shown = `${state} ${addon}`;
      if (this.shownStates.get(name) === shown || state === 'failed') continue;
      this.shownStates.set(name, shown);
      this.add({ type: 'node', name, addon, role, state, t: this.t });
    }
  }

  private showFaults(): void {
    const { faults, nodes } = this.ten;
    if (faults.found.length === 0) return;
    for (const fault of faults.found) {
      const node = nodes.all.get(fault.values.node ?? '');
      if (fault.seq !== undefined) this.pin(fault.seq);
      if (!node || node.state === 'failed') continue;
      nodes.setState(node, 'failed');
      const { name, addon, role } = node;
      const error = { message: fault.values.error ?? inEnglish(fault), unsetVariable: fault.values.variable };
      this.add({ type: 'node', name, addon: fault.values.addon ?? addon, role, state: 'failed', error, t: this.t });
    }
    if (faults.found.some(({ cause }) => CRASHES.includes(cause))) this.close(true);
  }

  private addOutput(output: TimedOutput): void {
    if (output.type !== 'turn' || output.phase !== 'end') {
      this.add(splitAudio(output).kept);
      return;
    }
    const { summary } = this.playback;
    const voice = summary.evidence.turn.passages.audio?.delivered?.from;
    const unwired = this.troubles.get(`notWired ${voice}`);
    this.add(unwired ? { ...output, outcome: 'audio-unavailable' } : output);
    if (!unwired && voice !== undefined) this.spokenTurns++;
    const turn = summary.turn(output.turn);
    const found = unwired ?? turn?.diagnosis;
    if (!turn || !found) return;
    turn.diagnosis = claimOf(found, summary.evidence);
    this.addTrouble(this.placed(turn.diagnosis));
  }

  /** Gives the diagnosis with the record that shows it. A failed command's reason is in its node's complaint. */
  private placed(diagnosis: Diagnosis): Finding | undefined {
    const { cause, values, evidence } = diagnosis;
    const complaint = this.complaints.get(values.node ?? '');
    const quoted = values.error !== undefined ? complaint : undefined;
    const record = quoted?.record ?? this.recent.get(evidence?.seq ?? -1) ?? this.last;
    return record && { ...diagnosis, ...findingAt(record, cause, values) };
  }

  private addTrouble(finding: Finding | undefined): void {
    if (!finding) return;
    const { cause, values, seq, vague } = finding;
    const key = `${cause} ${values.node}`;
    const blamed = [...this.troubles.values()].some((known) => known.line === finding.line && !vague);
    if (this.troubles.has(key) || blamed || this.troubles.size >= MOST_FINDINGS) return;
    this.troubles.set(key, finding);
    if (seq !== undefined) this.pin(seq);
    // The canvas shows a node's error, which most nodes tell only the log.
    const node = vague ? undefined : this.ten.nodes.all.get(values.node ?? '');
    if (node?.state !== 'running') return;
    const { name, addon, role, state } = node;
    this.add({ type: 'node', name, addon, role, state, error: { message: inEnglish(finding) }, t: this.t });
  }

  /** Stopping makes errors of its own, so what is wrong is settled before it. */
  private close(stopped: boolean): void {
    if (this.closed) return;
    this.closed = true;
    this.turns.close(this.t, stopped);
    for (const node of this.playback.summary.evidence.nodes.values()) {
      const seen = this.complaints.get(node.name)?.seq === node.complaint?.seq;
      const complaint = seen ? standingComplaint(node, this.turns.spoke) : undefined;
      if (complaint) this.addTrouble(this.placed(complaint));
    }
    // TEN says nothing of a message for a node that is not there. All nodes are known only from the graph's start.
    const { firstText, ten, turns } = this;
    if (firstText && ten.graph && !turns.seesVoice && !ten.nodes.all.has(USUAL_VOICE)) {
      this.addTrouble(findingAt(firstText, 'noVoiceNamed', { node: firstText.node, to: USUAL_VOICE }));
    }
    if (stopped) this.add({ type: 'run', state: 'stopping', t: this.t });
  }

  private hungNodes(): Finding[] {
    const end = (this.time ?? 0) + this.t;
    return [...this.ten.nodes.all.values()].flatMap(({ name, step }) =>
      step && end - (step.record.time ?? end) >= START_MS
        ? findingAt(step.record, 'neverStarted', { node: name, step: step.name })
        : [],
    );
  }
}
