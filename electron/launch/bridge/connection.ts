import type { WireResult } from '../../hosts/protocol';
import { Packet } from '../../runner/router/packet';
import type { Link } from './listen';
import type { Answer, ToBridge } from './protocol';

export type OnAnswer = (result: Packet<WireResult>, completed: boolean) => void;

/** Patchbay's end of the bridge for one run. It exists before the bridge has called, and holds frames back until then. */
export class Connection {
  /** The nodes whose messages the bridge sees, and in whose names it can send. */
  readonly seen: Set<string>;
  /** The nodes for which Patchbay answers. */
  readonly held: Set<string>;
  private link?: Link;
  private readonly waiting: [ToBridge, Uint8Array?][] = [];
  private readonly asked = new Map<number, OnAnswer>();
  private lastId = 0;

  /** `lent` are the nodes that are only a name and wires in TEN. */
  constructor(readonly lent: ReadonlySet<string>) {
    this.seen = new Set(lent);
    this.held = new Set(lent);
  }

  /** Call it once TEN can carry what is sent in the name of any lent node. */
  open(link: Link): void {
    this.link = link;
    for (const [frame, body] of this.waiting.splice(0)) link.post(frame, body);
  }

  post(frame: ToBridge, body?: Uint8Array): void {
    if (this.link) this.link.post(frame, body);
    else this.waiting.push([frame, body]);
  }

  ask(frame: Extract<ToBridge, { op: 'send' | 'start' }>, body: Uint8Array | undefined, onAnswer: OnAnswer): void {
    this.asked.set(++this.lastId, onAnswer);
    this.post({ ...frame, id: this.lastId }, body);
  }

  onAnswer({ id, result, completed }: Answer, body: Uint8Array): void {
    const onAnswer = this.asked.get(id);
    if (completed) this.asked.delete(id);
    onAnswer?.(new Packet(result, body), completed);
  }

  /** A node stays held for the rest of the run, since handing it back could put its audio out of order. */
  hold(node: string): void {
    if (this.held.size < this.held.add(node).size) this.post({ op: 'hold', node });
  }
}
