import { type EdgeKey, edgeId } from '../model/app';
import type { DropReason, NodeState, StandInKind } from '../model/run-events';
import type { Entry, MessageEntry } from './entry';
import { reportedError } from './payloads';

/** An edge stays lit this long after a message. */
export const ACTIVE_MS = 400;
/** Code that makes up a new message name each time must not fill the memory or the canvas. */
const MOST_EDGES = 5000;

export interface LiveNode {
  state: NodeState;
  /** This is what really runs, after a swap or for a stand-in. */
  addon: string;
  standIn?: StandInKind;
  /** This is its crash, or the last `error` message that it sent. */
  error?: string;
  dropped: Partial<Record<DropReason, number>>;
  /** The last drop of each reason, in words. */
  droppedDetail?: Partial<Record<DropReason, string>>;
}

export interface LiveEdge extends EdgeKey {
  count: number;
  dropped: number;
  /** A message passed a moment ago. */
  active: boolean;
}

export interface LivePicture {
  nodes: [name: string, node: LiveNode][];
  edges: [id: string, edge: LiveEdge][];
}

/** Folds entries into what the canvas paints. Its values are replaced, never changed, so a copy is cheap. */
export class LiveState {
  private nodes = new Map<string, LiveNode>();
  private edges = new Map<string, Omit<LiveEdge, 'active'> & { lastT: number }>();

  copy(): LiveState {
    const copy = new LiveState();
    copy.nodes = new Map(this.nodes);
    copy.edges = new Map(this.edges);
    return copy;
  }

  add(entry: Entry): void {
    if (entry.type === 'message') {
      this.addMessage(entry);
    } else if (entry.type === 'run' && entry.state === 'starting') {
      for (const { name, addon, standIn } of entry.nodes) {
        this.nodes.set(name, { state: 'starting', addon, standIn, dropped: {} });
      }
    } else if (entry.type === 'graph') {
      const names = new Set(entry.nodes.map(({ name }) => name));
      for (const name of this.nodes.keys()) if (!names.has(name)) this.nodes.delete(name);
      for (const [id, { from, to }] of this.edges) if (!names.has(from) || !names.has(to)) this.edges.delete(id);
    } else if (entry.type === 'node') {
      const { name, state, addon, standIn } = entry;
      const before = this.nodes.get(name);
      // A bad key is often reported while the node starts, and it then runs all the same.
      const lasting = state !== 'starting' && before?.addon === addon ? before.error : undefined;
      this.nodes.set(name, { dropped: {}, ...before, state, addon, standIn, error: entry.error?.message ?? lasting });
    } else if (entry.type === 'swap' && entry.phase === 'done') {
      this.change(entry.node, () => ({ error: undefined }));
    }
  }

  picture(now: number): LivePicture {
    return {
      nodes: [...this.nodes],
      edges: [...this.edges].map(([id, { lastT, ...edge }]) => [id, { ...edge, active: now - lastT < ACTIVE_MS }]),
    };
  }

  private change(name: string, update: (node: LiveNode) => Partial<LiveNode>): void {
    const node = this.nodes.get(name);
    if (node) this.nodes.set(name, { ...node, ...update(node) });
  }

  private addMessage(message: MessageEntry): void {
    const { from, to, kind, name, dropped, t } = message;
    // A swap's test phrase is muted by design, and its errors are those of a node that is not in place.
    if (dropped?.reason === 'muted') return;
    const error = reportedError(message);
    if (error) this.change(from, () => ({ error }));
    if (dropped) {
      const { reason, detail } = dropped;
      this.change(to !== undefined && this.nodes.has(to) ? to : from, (node) => ({
        dropped: { ...node.dropped, [reason]: (node.dropped[reason] ?? 0) + 1 },
        droppedDetail: { ...node.droppedDetail, [reason]: detail },
      }));
    }
    if (kind === 'cmd_result' || to === undefined || !this.nodes.has(to) || !this.nodes.has(from)) return;
    const id = edgeId({ from, to, kind, name });
    const edge = this.edges.get(id);
    if (!edge && this.edges.size >= MOST_EDGES) return;
    const count = (edge?.count ?? 0) + (dropped ? 0 : 1);
    this.edges.set(id, { from, to, kind, name, count, dropped: (edge?.dropped ?? 0) + (dropped ? 1 : 0), lastT: t });
  }
}
