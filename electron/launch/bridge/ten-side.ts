import { errorWords } from '../../../shared/conversation/errors';
import type { Graph } from '../../../shared/model/app';
import { errorMessage } from '../../../shared/model/errors';
import { asString } from '../../../shared/model/json';
import type { MessageEvent, NodeState } from '../../../shared/model/run-events';
import type { TenParts } from '../../runner/embedded-agent';
import type { RunContext } from '../../runner/nodes/instance';
import type { Failure, InstanceListener, NodeInstance } from '../../runner/nodes/node-instance';
import { type NodeSpec, sameSpec } from '../../runner/nodes/spec';
import { Packet } from '../../runner/router/packet';
import { isHostable } from '../../runner/stand-ins';
import { BridgeRouter } from './bridge-router';
import { Connection } from './connection';
import { loneGraph } from './lone-graph';
import type { Placement } from './placement';
import type { FromBridge } from './protocol';
import { TenInstance } from './ten-instance';

/** The part of a run that is inside TEN's runtime: its nodes as Patchbay knows them, and the messages between them. */
export class TenSide implements TenParts {
  readonly connection: Connection;
  readonly inTen: string[];
  /** The agent sets these two while it is made. */
  router!: BridgeRouter;
  context!: RunContext;
  /** These are the nodes of the agent's own graph, and then those that run in a graph of their own. */
  private readonly own = new Map<string, TenInstance>();
  private readonly lone = new Map<string, TenInstance>();
  /** Each node's spec when the run began, which is what TEN has. */
  private readonly firstSpecs = new Map<string, NodeSpec>();
  /** A lone graph may send before TEN has told its id. */
  private readonly early = new Map<string, Packet[]>();

  constructor(
    private readonly graph: Graph,
    readonly placement: Placement,
  ) {
    this.connection = new Connection(new Set([...placement.hosted, ...placement.wrapped]));
    this.inTen = [...placement.native, ...placement.wrapped];
  }

  createRouter(report: (event: MessageEvent) => void): BridgeRouter {
    this.router = new BridgeRouter(this.connection, report);
    return this.router;
  }

  readonly createInTen = (spec: NodeSpec, listener: InstanceListener): NodeInstance | undefined => {
    const { name } = spec;
    const first = this.firstSpecs.get(name);
    if (!first) this.firstSpecs.set(name, spec);
    const isOwn = sameSpec(spec, first ?? spec);
    const create = (): TenInstance => new TenInstance(spec, this.connection, this.context, listener);
    if (isOwn && this.placement.native.includes(name)) {
      const instance = create();
      const dummies = this.placement.dummies[name];
      instance.dummies = dummies && Object.keys(dummies);
      this.own.set(name, instance);
      // It has run all along, and is only being swapped back in.
      if (first) queueMicrotask(() => instance.setState('running'));
      return instance;
    }
    const addon = this.context.app.addons.get(spec.addon);
    const needsTen = addon && ((isOwn && this.placement.wrapped.includes(name)) || !isHostable(addon));
    if (!needsTen) return undefined;
    const instance = create();
    queueMicrotask(() => this.startAlone(instance, () => loneGraph(this.context, this.graph, addon, spec)));
    return instance;
  };

  setState(name: string, state: NodeState, failure?: Failure): void {
    this.own.get(name)?.setState(state, failure);
  }

  /** Gives what the node was when the run began, if it then ran inside TEN. */
  ownSpec(name: string): NodeSpec | undefined {
    return this.inTen.includes(name) ? this.firstSpecs.get(name) : undefined;
  }

  onKept({ node, graphId = '', message }: Extract<FromBridge, { op: 'kept' }>, body: Uint8Array): void {
    const packet = new Packet(message, body);
    const instance = node === undefined ? this.lone.get(graphId) : this.own.get(node);
    if (instance) instance.onKept(packet);
    else this.early.set(graphId, [...(this.early.get(graphId) ?? []), packet].slice(-100));
  }

  private startAlone(instance: TenInstance, graph: () => string): void {
    const fail = (message: string): void => instance.setState('failed', { message });
    try {
      this.connection.ask({ op: 'start', graph: graph() }, undefined, ({ wire, property }) => {
        const graphId = asString(property.graph_id);
        if (wire.status !== 'ok' || !graphId) return fail(`TEN did not start it. ${errorWords(property)}`);
        if (instance.state === 'stopped') return this.connection.post({ op: 'stop', graphId });
        instance.graphId = graphId;
        this.lone.set(graphId, instance);
        instance.setState('running');
        for (const packet of this.early.get(graphId) ?? []) instance.onKept(packet);
        this.early.delete(graphId);
      });
    } catch (error) {
      fail(errorMessage(error));
    }
  }
}
