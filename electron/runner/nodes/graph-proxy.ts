import { type Edge, edgeId, type GraphBody } from '../../../shared/model/app';
import { GRAPH_PROXY } from '../router/addresses';
import type { Reply } from '../router/command';
import { PATCHBAY, type Packet, type Receiver, resultOf, type Sender } from '../router/packet';
import type { Router } from '../router/router';

/** Gives the wires between a started graph's proxy and the nodes whose messages the graph exposes. */
export function exposedEdges({ exposedMessages }: GraphBody): Edge[] {
  return exposedMessages.map(({ direction, node, kind, name }) => {
    const [from, to] = direction === 'in' ? [GRAPH_PROXY, node] : [node, GRAPH_PROXY];
    const key = { from, to, kind, name };
    return { ...key, id: edgeId(key), origins: [] };
  });
}

/** Passes a started graph's exposed messages in from outside, and out to the node that started it. */
export class GraphProxy implements Receiver {
  readonly addon = PATCHBAY.addon;

  constructor(
    readonly name: string,
    private readonly starter: string,
    private readonly router: Router,
  ) {}

  refuse(): undefined {}

  deliver(packet: Packet, from: Sender, ref?: number): void {
    const { router } = this;
    const outbound = router.addresses.graphOf(from.name) === router.addresses.graphOf(this.name);
    const reply: Reply | undefined =
      ref === undefined ? undefined : { stream: false, onResult: (result) => router.answer(this, ref, result) };
    const error = router.send(this, outbound ? packet.with({ dests: [this.starter] }) : packet, reply);
    if (error && ref !== undefined) router.answer(this, ref, resultOf('error', error.message));
  }
}
