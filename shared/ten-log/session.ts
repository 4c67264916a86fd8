import { type Cause, inEnglish } from '../diagnosis/causes';
import type { App, Graph } from '../model/app';
import type { RunGraph } from '../model/run-events';
import type { Playback } from '../recording/playback';
import { PlaybackBuilder } from '../recording/playback';
import { type KeptEvent, splitAudio } from '../trace/entry';
import { type Finding, findingAt } from './finding';
import { LoggedMessages } from './messages';
import type { NodeRecord } from './nodes';
import type { LogRecord } from './records';
import { SessionFindings } from './session-findings';
import type { LogShelf } from './shelves';
import { signIn } from './signs';
import { TenProcess } from './ten-process';
import { claimOf, runtimeTroubleIn, sendsTextToVoice, USUAL_VOICE } from './troubles';
import { LoggedTurns, type TimedOutput } from './turns';

const MOST_REPLAYED = 5000;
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
  private readonly findings: SessionFindings;
  private readonly shownStates = new Map<string, string>();
  private shownVersion = 0;
  private given?: Graph;
  private first?: LogRecord;
  /** The controller first sent text to be spoken in this record. */
  private firstText?: NodeRecord;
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
    this.findings = new SessionFindings(this.ten, this.playback.summary.evidence, (found) => this.showTrouble(found));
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
    this.ten.read(raw, (record) => this.keep(record));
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
      this.add({ t, ...message }, record);
    }
    if (!stopping && sendsTextToVoice(record)) this.firstText ??= record;
    const lost = isLoud(record) && !stopping && record.writer === 'runtime' && runtimeTroubleIn(record, ten.nodes);
    if (lost) this.findings.add({ ...lost, evidence: { type: 'log', seq: record.seq } });
  }

  finish(): ReadSession {
    const { ten, playback, first, given } = this;
    ten.faults.end();
    this.showFaults();
    this.close(ten.faults.closing);
    return {
      name: this.name,
      time: this.time,
      line: first?.line ?? 0,
      findings: this.findings.ranked(this.turns.spoke, (this.time ?? 0) + this.t),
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
  private add(event: KeptEvent, record?: NodeRecord): void {
    const entry = this.playback.add(event);
    const complains = record && this.findings.note(entry, record);
    if (complains && record.level === 'error' && !this.turns.spoke) this.pin(entry.seq);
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
    const unwired = this.findings.known('notWired', voice);
    this.add(unwired ? { ...output, outcome: 'audio-unavailable' } : output);
    if (!unwired && voice !== undefined) this.spokenTurns++;
    const turn = summary.turn(output.turn);
    const found = unwired ?? turn?.diagnosis;
    if (!turn || !found) return;
    turn.diagnosis = claimOf(found, summary.evidence);
    this.findings.addDiagnosis(turn.diagnosis);
  }

  private showTrouble(finding: Finding): void {
    const { values, seq, vague } = finding;
    if (seq !== undefined) this.pin(seq);
    // The canvas shows a node's error, which most nodes tell only the log.
    const node = vague ? undefined : this.ten.nodes.all.get(values.node ?? '');
    if (node?.state !== 'running' && node?.state !== 'starting') return;
    const { name, addon, role, state } = node;
    this.add({ type: 'node', name, addon, role, state, error: { message: inEnglish(finding) }, t: this.t });
  }

  /** Stopping makes errors of its own, so what is wrong is settled before it. */
  private close(stopped: boolean): void {
    if (this.closed) return;
    this.closed = true;
    this.turns.close(this.t, stopped);
    this.findings.addStandingComplaints(this.turns.spoke);
    // TEN says nothing of a message for a node that is not there. All nodes are known only from the graph's start.
    const { firstText, ten, turns } = this;
    if (firstText && ten.graph && !turns.seesVoice && !ten.nodes.all.has(USUAL_VOICE)) {
      this.findings.add(findingAt(firstText, 'noVoiceNamed', { node: firstText.node, to: USUAL_VOICE }));
    }
    if (stopped) this.add({ type: 'run', state: 'stopping', t: this.t });
  }
}
