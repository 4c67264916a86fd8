import { hiddenFaults } from '../../shared/graph/hidden-faults';
import type { Edge, Graph } from '../../shared/model/app';
import { errorMessage } from '../../shared/model/errors';
import { getOwn, jsonEqual } from '../../shared/model/json';
import { MESSAGE } from '../../shared/model/message-names';
import type { RunGraph } from '../../shared/model/run-events';
import type { OutOfDate } from '../../shared/model/run-status';
import { mergeProperty, settingsOf } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import { fileRefusal } from './file-refusal';
import { emptyVariables } from './nodes/variables';
import { type PlannedNode, planNodes } from './plan-nodes';
import { followRenames, type NodeChoices } from './renames';
import { Slot, type SlotContext } from './swap/slot';
import { Transport } from './transport/transport';

/** The nodes and wires of a run. It follows edits of the graph while the agent goes on. */
export class RunningGraph {
  readonly slots = new Map<string, Slot>();
  readonly transports: Transport[] = [];
  private planned: PlannedNode[];
  private readonly firstVariables: Variables;
  /** These were removed from the graph, and their processes may not have ended yet. */
  private readonly leaving = new Set<Promise<void>>();

  constructor(
    public graph: Graph,
    private choices: NodeChoices,
    private readonly context: SlotContext,
  ) {
    this.planned = planNodes(context.app, graph, choices);
    this.firstVariables = context.variables;
  }

  /** The graph as the run's events tell it. */
  describe(): RunGraph {
    const { app } = this.context;
    const { flat } = this.graph;
    const overridden = flat.nodes.map((node) => ({
      ...node,
      property: mergeProperty(node.property, getOwn(this.choices.overrides ?? {}, node.name) ?? {}),
    }));
    return {
      nodes: this.planned.map(({ node, spec }) => {
        const { name, addon, standIn } = this.slots.get(node.name)?.spec ?? spec;
        return {
          name,
          addon,
          role: node.role,
          standIn,
          replaces: standIn && node.addon !== addon ? node.addon : undefined,
        };
      }),
      edges: flat.edges.map(({ from, to, kind, name }) => ({ from, to, kind, name })),
      // TEN itself tells of a file that it refuses.
      hiddenFaults: [
        ...(this.choices.inTen ? [] : fileRefusal(app)),
        ...hiddenFaults(app, { ...flat, nodes: overridden }),
      ],
      greets: this.greeters().length > 0,
    };
  }

  /** The nodes whose settings promise a greeting. Where there is a controller, an LLM's `greeting` is left over. */
  greeters(): string[] {
    const { edges } = this.graph.flat;
    const controllers = this.planned.filter(({ node }) => node.role === 'control');
    const joined = this.planned.filter(({ node }) =>
      edges.some(({ to, name }) => to === node.id && name === MESSAGE.userJoined),
    );
    // Without a transport nobody joins. A controller that answers the telephone greets when a call comes.
    if (!this.planned.some(({ spec }) => spec.standIn === 'transport')) return [];
    const candidates = [controllers, joined, this.planned].find(({ length }) => length > 0) ?? [];
    return candidates.filter(({ spec }) => settingsOf(this.context.app, spec).greeting).map(({ spec }) => spec.name);
  }

  start(): void {
    this.context.router.connect(this.graph.flat.edges);
    for (const planned of this.planned) this.add(planned);
  }

  /** Applies the wires and the nodes that the graph has now. Gives the new wires, and what could not be applied. */
  follow(graph: Graph): { newEdges: Edge[]; outOfDate?: OutOfDate } {
    this.choices = followRenames(this.choices, this.graph.flat.nodes, graph.flat.nodes);
    const planned = this.plan(graph);
    if (!Array.isArray(planned)) return { newEdges: [], outOfDate: planned };
    const { router, emit } = this.context;
    const before = { described: this.describe(), edges: this.graph.flat.edges, nodes: this.graph.flat.nodes };
    this.graph = graph;
    this.planned = planned;

    for (const name of this.slots.keys()) if (!planned.some(({ spec }) => spec.name === name)) this.remove(name);
    router.rewire(new Set(before.nodes.map(({ name }) => name)), graph.flat.edges);
    const described = this.describe();
    const conversions = (edges: Edge[]): string => JSON.stringify(edges.map(({ conversion }) => conversion));
    const same = JSON.stringify(described) === JSON.stringify(before.described);
    if (!same || conversions(before.edges) !== conversions(graph.flat.edges)) emit({ type: 'graph', ...described });

    let outOfDate: OutOfDate | undefined;
    for (const each of planned) {
      const { node, spec } = each;
      const slot = this.slots.get(node.name);
      if (!slot) {
        if (spec.standIn !== 'transport') this.add(each);
        continue;
      }
      Object.assign(slot, { role: node.role, written: node.addon });
      const runsIt = [slot.original.addon, slot.addon].includes(spec.addon);
      if (!runsIt) outOfDate ??= { why: 'addon', node: node.name };
      if (slot.spec.standIn && this.hasNewKey(each)) outOfDate ??= { why: 'key', node: node.name };
    }
    const known = new Set(before.edges.map(({ id }) => id));
    const newEdges = graph.flat.edges.filter(({ id, inferred }) => !inferred && !known.has(id));
    for (const edge of newEdges) this.slots.get(edge.from)?.introduceTo(edge);
    return { newEdges, outOfDate };
  }

  async stop(): Promise<void> {
    await Promise.all([...this.leaving, ...[...this.slots.values()].map((slot) => slot.stop())]);
  }

  /** Says whether a node that was given a stand-in has since got a key that it lacked. */
  private hasNewKey({ node }: PlannedNode): boolean {
    if (!this.choices.standIns?.includes(node.name)) return false;
    const settings = settingsOf(this.context.app, node);
    const lacking = (variables: Variables): number =>
      emptyVariables(settings, variables).filter(({ secret }) => secret).length;
    return lacking(this.context.variables) < lacking(this.firstVariables);
  }

  private plan(graph: Graph): PlannedNode[] | OutOfDate {
    const present = (name: string): boolean => graph.flat.nodes.some((node) => node.name === name);
    const { standIns = [], dummies = [], overrides = {} } = this.choices;
    let planned: PlannedNode[];
    try {
      planned = planNodes(this.context.app, graph, {
        standIns: standIns.filter(present),
        dummies: dummies.filter(present),
        overrides: Object.fromEntries(Object.entries(overrides).filter(([name]) => present(name))),
      });
    } catch (error) {
      return { why: 'invalid', detail: errorMessage(error) };
    }
    const transports = planned.filter(({ spec }) => spec.standIn === 'transport').map(({ spec }) => spec.name);
    const running = this.transports.map(({ name }) => name);
    return jsonEqual(transports.sort(), running.sort()) ? planned : { why: 'transport' };
  }

  private add({ node, spec }: PlannedNode): void {
    const { context } = this;
    const member =
      spec.standIn === 'transport'
        ? new Transport(node, context.router, context.conversation)
        : new Slot(spec, node.role, node.addon, context);
    if (member instanceof Slot) this.slots.set(node.name, member);
    else this.transports.push(member);
    context.router.attach(member);
  }

  private remove(name: string): void {
    const stopped = this.slots.get(name)?.remove() ?? Promise.resolve();
    this.slots.delete(name);
    this.context.router.detach(name);
    this.leaving.add(stopped);
    void stopped.then(() => this.leaving.delete(stopped));
  }
}
