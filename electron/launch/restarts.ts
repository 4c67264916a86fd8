import { carryOver } from '../../shared/edit/carry-over';
import type { App, Graph } from '../../shared/model/app';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { Agent } from '../runner/agent';
import { sameSpec } from '../runner/nodes/spec';
import { nodeNamed } from '../runner/plan-nodes';
import type { EmitRunEvent, NodeChange, Target, TenSession } from './session';

export interface RestartOptions {
  app: App;
  graph: Graph;
  target: Target;
  /** This is how the run begins, which is also what Revert returns to. */
  initial: NodeChange[];
  emit: EmitRunEvent;
  signal?: AbortSignal;
  /** Joins a session that has come up, and returns how to leave it. */
  join(session: TenSession, changes: NodeChange[]): Promise<() => void>;
}

type Restarts = Pick<Agent, 'swap' | 'swapBack' | 'revert' | 'keep' | 'swaps' | 'restartNode' | 'stop'>;

/** TEN cannot replace a running node, so a swap restarts the agent, and goes back if the new one does not come up. */
export async function startWithRestarts(options: RestartOptions): Promise<Restarts> {
  const { app, graph, target, emit } = options;
  const kept = new Map(options.initial.map((change) => [change.node, change]));
  const swapped = new Map<string, NodeChange>();
  const previous = new Map<string, NodeChange>();
  const calledOff = new AbortController();
  let current: { session: TenSession; leave(): void } | undefined;
  let restarting: Promise<unknown> | undefined;
  let stopping: Promise<void> | undefined;
  let over = false;

  function originalOf(node: string): NodeChange {
    const { addon, property } = nodeNamed(graph, node);
    return kept.get(node) ?? { node, addon, property };
  }

  const presentOf = (node: string): NodeChange => swapped.get(node) ?? originalOf(node);

  function changesWith(change?: NodeChange): NodeChange[] {
    const all = new Map([...kept, ...swapped, ...(change ? [[change.node, change] as const] : [])]);
    return [...all.values()].filter((each) => !sameSpec(each, nodeNamed(graph, each.node)));
  }

  function finish(error?: string): void {
    if (over) return;
    over = true;
    emit(error === undefined ? { type: 'run', state: 'stopped' } : { type: 'run', state: 'failed', error });
  }

  async function bringUp(changes: NodeChange[]): Promise<void> {
    const session = await target.start(changes, calledOff.signal);
    const leave = await options.join(session, changes).catch(async (error: unknown) => {
      await session.stop();
      throw error;
    });
    current = { session, leave };
    void session.ended.then((failure) => {
      if (current?.session !== session) return;
      current = undefined;
      leave();
      finish(failure);
    });
  }

  async function takeDown(): Promise<void> {
    const leaving = current;
    current = undefined;
    leaving?.leave();
    await leaving?.session.stop();
  }

  async function restartWith(changes: NodeChange[]): Promise<void> {
    try {
      await takeDown();
      await bringUp(changes);
    } catch (error) {
      if (stopping) throw error;
      await bringUp(changesWith()).catch((again: unknown) => {
        const both = `${errorMessage(error)} The previous graph did not come up again: ${errorMessage(again)}`;
        if (!stopping) finish(both);
        throw new UserError(both);
      });
      throw new UserError(`${errorMessage(error)} The previous graph runs again.`);
    }
  }

  async function restart(changes: NodeChange[]): Promise<void> {
    if (restarting) throw new UserError('The agent is restarting. Wait until it is up.');
    if (!current) throw new UserError('The agent is not running.');
    target.check(changes);
    const work = restartWith(changes);
    restarting = work.catch(() => undefined);
    await work.finally(() => (restarting = undefined));
  }

  async function swapTo(change: NodeChange): Promise<void> {
    const { node } = change;
    const before = presentOf(node);
    const event = { type: 'swap', node, from: before.addon, to: change.addon } as const;
    emit({ ...event, phase: 'starting' });
    emit({
      type: 'log',
      level: 'warn',
      category: 'launch',
      text: `TEN cannot replace ${node} while it runs, so the agent restarts.`,
    });
    try {
      await restart(changesWith(change));
    } catch (error) {
      emit({ ...event, phase: 'failed', error: errorMessage(error) });
      throw error;
    }
    previous.set(node, before);
    if (sameSpec(change, originalOf(node))) swapped.delete(node);
    else swapped.set(node, change);
    const doubt = current?.session.doubt;
    emit({ ...event, phase: 'done', ...(doubt && { doubt }) });
  }

  const callOff = (): void => calledOff.abort();
  options.signal?.addEventListener('abort', callOff);
  if (options.signal?.aborted) callOff();
  try {
    await bringUp(changesWith());
  } catch (error) {
    finish(calledOff.signal.aborted ? undefined : errorMessage(error));
    throw error;
  }
  emit({ type: 'run', state: 'running' });

  return {
    async swap({ node, addon, property }) {
      const present = { ...nodeNamed(graph, node), ...presentOf(node) };
      await swapTo({ node, addon, property: property ?? carryOver(app, present, addon) });
    },
    async swapBack(node) {
      const before = previous.get(node);
      if (!before) throw new UserError(`${node} has not been swapped yet.`);
      await swapTo(before);
    },
    async revert(node) {
      if (swapped.has(node)) await swapTo(originalOf(node));
    },
    keep(node) {
      kept.set(node, presentOf(node));
      swapped.delete(node);
    },
    swaps: () => [...swapped.values()].map((change) => ({ ...change, original: originalOf(change.node).addon })),
    restartNode: () => restart(changesWith()),
    stop() {
      stopping ??= (async () => {
        if (!over) emit({ type: 'run', state: 'stopping' });
        callOff();
        await restarting;
        await takeDown().finally(() => finish());
      })();
      return stopping;
    },
  };
}
