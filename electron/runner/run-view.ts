import type { Emit } from '../../shared/contract/contract';
import type { RunEvent } from '../../shared/model/run-events';
import type { ConversationEvent, RunStatus } from '../../shared/model/run-status';

/** Older lines stay in the trace. */
const CONVERSATION_EVENTS = 3000;

/** This is what the page shows of a run: kept for a window that opens later, and sent as it changes. */
export class RunView {
  status: RunStatus = { id: 0, state: 'idle', nodes: {}, swaps: [], swapping: {} };
  private readonly lines = new Map<string | number, ConversationEvent>();
  private count = 0;

  constructor(private readonly emit: Emit) {}

  get conversation(): ConversationEvent[] {
    return [...this.lines.values()];
  }

  reset(status: Pick<RunStatus, 'state' | 'graph' | 'target'>): void {
    this.lines.clear();
    this.status = { id: this.status.id + 1, nodes: {}, swaps: [], swapping: {}, ...status };
    this.update({});
  }

  update(change: Partial<RunStatus>): void {
    this.status = { ...this.status, ...change };
    this.emit('run.status', this.status);
  }

  /** Takes only events that have been redacted. */
  show(event: RunEvent): void {
    const { nodes, swapping } = this.status;
    if (event.type === 'speaker') this.emit('run.speaker', event);
    else if (event.type === 'node') this.update({ nodes: { ...nodes, [event.name]: event } });
    else if (event.type === 'graph')
      this.update({
        unseen: event.nodes.filter(({ unseen }) => unseen).map(({ name }) => name),
        nodes: Object.fromEntries(
          Object.entries(nodes).filter(([name]) => event.nodes.some((node) => node.name === name)),
        ),
      });
    else if (event.type === 'run' && event.state === 'starting')
      this.update({ state: 'starting', bridged: event.bridged });
    else if (event.type === 'run')
      this.update({ state: event.state, error: event.state === 'failed' ? event.error : undefined });
    else if (event.type === 'swap') this.update({ swapping: { ...swapping, [event.node]: event } });

    if (event.type !== 'transcript' && event.type !== 'turn' && event.type !== 'swap') return;
    this.lines.set(event.type === 'transcript' ? event.id : this.count++, event);
    const [oldest = ''] = this.lines.keys();
    if (this.lines.size > CONVERSATION_EVENTS) this.lines.delete(oldest);
    this.emit('run.conversation', event);
  }
}
