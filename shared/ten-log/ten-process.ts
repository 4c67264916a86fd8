import { parseObject } from '../conversation/captions';
import { asString } from '../model/json';
import { FatalFaults } from './fatal-faults';
import { LoggedNodes, type NodeRecord } from './nodes';
import type { LogRecord } from './records';

const GRAPH_RESOURCES = '[graph resources] ';
const LOADING = /^(?:Successfully registered addon|Unable to find 'extension:|Addon \S+ registered)/;

/** Gives the graph that a record announces. */
export function graphIn({ text }: LogRecord): { name: string; id: string } | undefined {
  const graph = text.startsWith(GRAPH_RESOURCES) ? parseObject(text.slice(GRAPH_RESOURCES.length)) : undefined;
  return graph && { name: asString(graph.graph_name) ?? '', id: asString(graph.graph_id) ?? '' };
}

/** Follows the life of one TEN process in its records, be they from a file or from a launch. */
export class TenProcess {
  readonly nodes = new LoggedNodes();
  readonly faults = new FatalFaults(this.nodes);
  /** This is the first graph that it started. Others come and go without ending the app. */
  graph?: { name: string; id: string };
  /** It was seen loading an addon, which comes before anything that a node does. */
  showsStart = false;

  /** `keep` is handed the record once its node is known, and before any fault can point at it. */
  read(raw: LogRecord, keep: (record: NodeRecord) => void): NodeRecord {
    const record = this.nodes.read(raw);
    this.graph ??= graphIn(record);
    this.showsStart ||= LOADING.test(record.text);
    keep(record);
    this.faults.read(record);
    if (record.writer !== 'extension' && this.closes(record.text)) this.faults.closing = true;
    return record;
  }

  private closes(text: string): boolean {
    const engine = /^\[([^\]]*)\] (?:Try|Start) to close (?:engine|app)/i.exec(text);
    return engine ? !this.graph || engine[1] === this.graph.id : text.startsWith('Received SIG');
  }
}
