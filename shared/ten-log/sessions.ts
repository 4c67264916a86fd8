import { AgentServerFaults } from './agent-server';
import { type BareLine, UNNAMED_CHANNEL } from './prefixes';
import { type LogRecord, RecordJoiner } from './records';
import type { Session } from './session';
import { graphIn } from './ten-process';

/** With more processes than this in a log at once, the one that has been quiet for longest is taken to be over. */
const MOST_OPEN = 100;
/** The server's own lines are treated as a channel of this name. */
const SERVER = 'agent server';

/** This is one container's or one channel's output, in which processes follow or overlap each other. */
interface Source {
  name: string;
  container: string;
  joiner: RecordJoiner;
  /** A printed line names no process, and belongs to the one that wrote last. */
  latest?: Session;
}

interface Options {
  open(): Session;
  close(session: Session): void;
  onRecord(record: LogRecord): void;
}

/** Sorts the lines of a file by the process that wrote them. */
export class Sessions {
  readonly server = new AgentServerFaults();
  private readonly sources = new Map<string, Source>();
  private readonly byProcess = new Map<string, Session>();
  /** The session that wrote last comes last. */
  private readonly open = new Set<Session>();
  private current?: Session;

  constructor(private readonly options: Options) {}

  add({ text, formatted, container, channel }: BareLine, line: number): void {
    // Where no app writes directly, whatever has no channel is the agent server's.
    const ofServer = formatted
      ? formatted.writer === 'server'
      : !channel && !this.sourceOf(container, '') && this.sourceOf(container, SERVER);
    const name = ofServer ? SERVER : channel;
    const source = this.sourceOf(container, name) ?? this.addSource(container, name);
    source.joiner.add(text, formatted, line);
    if (formatted?.writer === 'server') source.joiner.flush();
  }

  end(): void {
    for (const { joiner } of this.sources.values()) joiner.flush();
    for (const session of this.open) this.close(session);
  }

  private sourceOf(container: string, channel: string): Source | undefined {
    return this.sources.get(`${container}\n${channel}`);
  }

  private addSource(container: string, channel: string): Source {
    const name = channel && channel !== UNNAMED_CHANNEL ? channel : container;
    const source: Source = { name, container, joiner: new RecordJoiner((record) => this.read(source, record)) };
    // The agent server names a worker's channel only after its first lines.
    const unnamed = channel && channel !== SERVER ? this.sourceOf(container, UNNAMED_CHANNEL) : undefined;
    unnamed?.joiner.flush();
    if (unnamed?.latest?.name === container) source.latest = unnamed.latest;
    this.sources.set(`${container}\n${channel}`, source);
    for (const [oldest, { joiner }] of this.sources) {
      if (this.sources.size <= 10 * MOST_OPEN) break;
      joiner.flush();
      this.sources.delete(oldest);
    }
    return source;
  }

  private read(source: Source, record: LogRecord): void {
    this.options.onRecord(record);
    const stopped = record.writer === 'server' ? this.server.read(record) : undefined;
    const worker = stopped === undefined ? undefined : this.sourceOf(source.container, stopped);
    worker?.joiner.flush();
    if (worker?.latest) worker.latest.ten.faults.closing = true;

    const session = this.sessionOf(source, record);
    source.latest = session;
    if (source.name !== source.container || !session.name) session.name = source.name;
    if (session !== this.current) {
      this.current = session;
      this.open.delete(session);
      this.open.add(session);
      const [quietest] = this.open;
      if (quietest && this.open.size > MOST_OPEN) this.close(quietest);
    }
    session.read(record);
  }

  private sessionOf({ container, latest }: Source, record: LogRecord): Session {
    const last = latest && this.open.has(latest) ? latest : undefined;
    const { pid } = record;
    if (pid === undefined) {
      // The runtime writes with no process id only as it starts.
      const starts = record.writer === 'runtime' && last?.pid !== undefined && last.ten.nodes.all.size > 0;
      return last && !(starts && last.ten.faults.closing) ? last : this.options.open();
    }
    const key = `${container}\n${pid}`;
    const known = last?.pid === pid ? last : this.byProcess.get(key);
    // A container that is started again gives its process the same id.
    const [before, graph] = [known?.ten.graph, graphIn(record)];
    const again = graph && before && graph.name === before.name && graph.id !== before.id;
    if (known && !again) return known;
    if (known) this.close(known);
    const session = last && last.pid === undefined ? last : this.options.open();
    session.pid = pid;
    this.byProcess.set(key, session);
    return session;
  }

  private close(session: Session): void {
    this.open.delete(session);
    for (const [key, each] of this.byProcess) if (each === session) this.byProcess.delete(key);
    for (const source of this.sources.values()) if (source.latest === session) source.latest = undefined;
    this.options.close(session);
  }
}
