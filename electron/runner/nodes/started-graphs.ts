import { randomUUID } from 'node:crypto';
import { edited } from '../../../shared/edit/edited';
import type { App, Graph } from '../../../shared/model/app';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { PROPERTY } from '../../../shared/model/file-key';
import { asString, type JsonObject } from '../../../shared/model/json';
import { graphToRun, planNodes } from '../plan-nodes';
import { type Drop, PATCHBAY, type Packet, type Receiver, resultOf, type Sender } from '../router/packet';
import { Slot, type SlotContext } from '../swap/slot';

const START = 'ten:start_graph';
const STOP = 'ten:stop_graph';

function graphAskedFor(app: App, { predefined_graph_name, graph }: JsonObject): Graph {
  const name = asString(predefined_graph_name);
  if (name) return graphToRun(app, name);
  const path = [app.generation.rootKey, 'predefined_graphs'];
  const value = JSON.stringify([{ name: 'started', graph }]);
  return graphToRun(edited(app, [{ op: 'set-json', file: PROPERTY, path, value }]));
}

/** Stands where TEN has the app, and runs the further graphs that extensions start, beside the run's own. */
export class StartedGraphs implements Receiver {
  /** A destination that names no node. */
  readonly name = '';
  readonly addon = PATCHBAY.addon;
  private readonly running = new Map<string, Slot[]>();
  private closed = false;

  constructor(private readonly context: SlotContext) {}

  refuse({ wire: { kind, name } }: Packet): Drop | undefined {
    if (this.closed) return { reason: 'node-down', detail: 'The agent has stopped.' };
    if (kind === 'cmd' && (name === START || name === STOP)) return undefined;
    return { reason: 'no-such-node', detail: 'Here the app takes only start_graph and stop_graph.' };
  }

  deliver({ wire, property }: Packet, from: Sender, ref = 0): void {
    const { router } = this.context;
    (wire.name === START ? this.start(property) : this.stop(asString(property.graph_id) || this.graphOf(from))).then(
      (graph_id) => router.answer(this, ref, resultOf('ok').with({ json: JSON.stringify({ graph_id }) })),
      (error: unknown) => router.answer(this, ref, resultOf('error', errorMessage(error))),
    );
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.running.keys()].map((id) => this.stop(id)));
  }

  private graphOf({ name }: Sender): string {
    return [...this.running].find(([, slots]) => slots.some((slot) => slot.name === name))?.[0] ?? '';
  }

  private async start(request: JsonObject): Promise<string> {
    const { app, router } = this.context;
    const graph = graphAskedFor(app, request);
    const planned = planNodes(app, graph, {});
    for (const { spec } of planned) {
      if (router.has(spec.name)) throw new UserError(`A node named ${spec.name} is already running.`);
      if (spec.standIn === 'transport') throw new UserError(`${spec.name} cannot have the microphone and speaker.`);
    }
    const graphId = randomUUID();
    const slots = planned.map(({ node, spec }) => new Slot(spec, node.role, node.addon, { ...this.context, graphId }));
    this.running.set(graphId, slots);
    router.connect(graph.flat.edges);
    for (const slot of slots) router.attach(slot);
    await Promise.all(slots.map(({ active }) => active.started)).catch(async (error: unknown) => {
      await this.stop(graphId);
      throw error;
    });
    return graphId;
  }

  private async stop(graphId: string): Promise<string> {
    const slots = this.running.get(graphId);
    if (!slots) throw new UserError('Only a graph that an extension has started can be stopped.');
    await Promise.all(slots.map((slot) => slot.stop()));
    if (this.running.delete(graphId)) for (const { name } of slots) this.context.router.detach(name);
    return graphId;
  }
}
