import { randomUUID } from 'node:crypto';
import { edited } from '../../../shared/edit/edited';
import type { App, Graph } from '../../../shared/model/app';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { PROPERTY } from '../../../shared/model/file-key';
import { valueIn } from '../../../shared/model/files';
import { asString, valueAt } from '../../../shared/model/json';
import { parseDocument, textAt } from '../../../shared/model/json-text/document';
import type { WireMessage, WireResult } from '../../hosts/protocol';
import { graphToRun, planNodes } from '../plan-nodes';
import { APP, GRAPH_PROXY } from '../router/addresses';
import { type Drop, PATCHBAY, type Packet, type Receiver, resultOf, type Sender } from '../router/packet';
import { Slot, type SlotContext } from '../swap/slot';
import { exposedEdges, GraphProxy } from './graph-proxy';

const START = 'ten:start_graph';
const STOP = 'ten:stop_graph';

/** A graph that comes as JSON is read as if the app's file held it, so that its numbers keep their spelling. */
function graphAskedFor(app: App, { json }: WireMessage, starter: Sender): { app: App; graph: Graph } {
  const request = parseDocument(json);
  const name = asString(valueAt(request.value, ['predefined_graph_name']));
  if (name && !app.graphs.some((graph) => graph.name === name)) {
    starter.abort?.(`It asked to start the graph ${name}, which the app does not have.`);
  }
  if (name) return { app, graph: graphToRun(app, name) };
  const path = [app.generation.rootKey, 'predefined_graphs'];
  const value = `[{"name": "started", "graph": ${textAt(request, ['graph']) ?? '{}'}}]`;
  const holder = edited(app, [{ op: 'set-json', file: PROPERTY, path, value }]);
  return { app: holder, graph: graphToRun(holder) };
}

/** Stands where TEN has the app, and runs the further graphs that extensions start, beside the run's own. */
export class StartedGraphs implements Receiver {
  readonly name = APP;
  readonly addon = PATCHBAY.addon;
  private readonly running = new Map<string, { slots: Slot[]; names: string[] }>();
  private closed = false;

  constructor(private readonly context: SlotContext) {
    const { app, graphId, router } = context;
    const singletons = app.graphs.filter(({ place }) =>
      valueIn(app.snapshot, place.file, [...place.path, 'singleton']),
    );
    router.addresses.home = {
      id: graphId,
      appUri: asString(valueIn(app.snapshot, PROPERTY, [app.generation.rootKey, 'uri'])),
      aliases: singletons.map(({ name }) => name),
    };
  }

  refuse({ wire: { kind, name } }: Packet): Drop | undefined {
    if (this.closed) return { reason: 'node-down', detail: 'The agent has stopped.' };
    if (kind === 'cmd' && (name === START || name === STOP)) return undefined;
    return { reason: 'no-such-node', detail: 'Here the app takes only start_graph and stop_graph.' };
  }

  deliver({ wire, property }: Packet, from: Sender, ref = 0): void {
    const { router } = this.context;
    const done = wire.name === START ? this.start(wire, from) : this.stopFor(asString(property.graph_id), from);
    void done
      .catch((error: unknown) => resultOf('error', errorMessage(error)))
      .then((result) => router.answer(this, ref, result));
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.running.keys()].map((id) => this.stop(id)));
  }

  private async start(request: WireMessage, starter: Sender): Promise<Packet<WireResult>> {
    const { router, emit } = this.context;
    const { app, graph } = graphAskedFor(this.context.app, request, starter);
    const planned = planNodes(app, graph, {});
    const transport = planned.find(({ spec }) => spec.standIn === 'transport');
    if (transport) throw new UserError(`${transport.spec.name} cannot have the microphone and speaker.`);
    const absent = planned.find(({ spec }) => !app.addons.has(spec.addon));
    if (absent) {
      // TEN's answer gives no reason, so only the log can.
      const text = `The graph was not started, as the addon ${absent.spec.addon} is not in this app.`;
      emit({ type: 'log', node: starter.name, level: 'warn', text });
      return resultOf('error');
    }

    const graphId = randomUUID();
    const exposed = exposedEdges(graph.body);
    const written = [...planned.map(({ spec }) => spec.name), ...(exposed.length > 0 ? [GRAPH_PROXY] : [])];
    const names = router.addresses.enrol(graphId, written, (name) => router.has(name));
    const named = (name: string): string => names.get(name) ?? name;
    const context = { ...this.context, app, graphId };
    const slots = planned.map(
      ({ node, spec }) => new Slot({ ...spec, name: named(spec.name) }, node.role, node.addon, context),
    );
    this.running.set(graphId, { slots, names: [...names.values()] });
    router.connect(
      [...graph.flat.edges, ...exposed].map((edge) => ({ ...edge, from: named(edge.from), to: named(edge.to) })),
    );
    for (const slot of slots) router.attach(slot);
    if (exposed.length > 0) router.attach(new GraphProxy(named(GRAPH_PROXY), starter.name, router));
    await Promise.all(slots.map(({ active }) => active.started)).catch(async (error: unknown) => {
      await this.stop(graphId);
      throw error;
    });
    return resultOf('ok').with({ json: JSON.stringify({ graph_id: graphId }) });
  }

  private async stopFor(graphId: string | undefined, asker: Sender): Promise<Packet<WireResult>> {
    await this.stop(graphId || (this.context.router.addresses.graphOf(asker.name) ?? ''));
    return resultOf('ok', 'The graph has stopped.');
  }

  private async stop(graphId: string): Promise<void> {
    const { router } = this.context;
    const graph = this.running.get(graphId);
    if (!graph) throw new UserError('Only a graph that an extension has started can be stopped.');
    await Promise.all(graph.slots.map((slot) => slot.stop()));
    if (!this.running.delete(graphId)) return;
    for (const name of graph.names) router.detach(name);
    router.addresses.dismiss(graphId);
  }
}
