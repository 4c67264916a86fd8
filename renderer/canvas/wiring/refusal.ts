import type { Bypass } from '../../../shared/check/bypassed-wires';
import { fitEdge } from '../../../shared/check/fit';
import type { DrawnPort } from '../../../shared/drawing/scene';
import { findMessage } from '../../../shared/model/api';
import { type Addon, type App, type EdgeKey, edgeId, type GraphBody } from '../../../shared/model/app';
import { kindLabel, translate } from '../../ui';
import { t } from '../strings';
import { bypassIn } from './bypass';

export type Message = Pick<DrawnPort, 'direction' | 'kind' | 'name'>;

/** The end that a wire is drawn from, which may be an input. */
export interface WireEnd {
  node: string;
  port: Message;
}

export interface Refusal {
  reason: string;
  /** This names a way to make the wire all the same. */
  workaround?: 'force' | 'rename';
  /** The wire would carry nothing, because the sender's code addresses another node. */
  bypass?: Bypass;
}

export function counterpart({ direction, kind, name }: Message): Message {
  return { direction: direction === 'in' ? 'out' : 'in', kind, name };
}

export function edgeBetween({ node, port }: WireEnd, other: string, otherPort: Message = port): EdgeKey {
  return port.direction === 'out'
    ? { from: node, to: other, kind: port.kind, name: port.name }
    : { from: other, to: node, kind: port.kind, name: otherPort.name };
}

/** Says why a wire cannot go to this node, or to this one of its ports. */
export function refusalOf(
  app: App,
  body: GraphBody,
  start: WireEnd,
  node: string,
  port?: Message,
): Refusal | undefined {
  const edge = edgeBetween(start, node, port);
  if (port) {
    const [sent, taken] = start.port.direction === 'out' ? [start.port, port] : [port, start.port];
    const names = {
      sent: sent.name,
      taken: taken.name,
      sentKind: kindLabel(sent.kind),
      takenKind: kindLabel(taken.kind),
    };
    if (sent.kind !== taken.kind) return { reason: t('otherKind', names) };
    if (sent.name !== taken.name) return { reason: t('otherName', names), workaround: 'rename' };
  }
  const id = edgeId(edge);
  if (body.edges.some((other) => other.id === id && !other.inferred)) return { reason: t('alreadyWired', { ...edge }) };
  const bypass = bypassIn(app, body, edge);
  if (bypass) return { reason: translate(bypass.message), workaround: 'force', bypass };
  const { misfits } = fitEdge(app, body, edge);
  if (misfits.length === 0) return undefined;
  const details = misfits.map(({ field, reason }) => `"${field}" ${translate(reason)}`);
  return { reason: [t('misfit', { ...edge }), ...details].join('\n'), workaround: 'force' };
}

/** Lists the addons that declare the other end of this wire, with fields that fit. */
export function fittingAddons(app: App, body: GraphBody, start: WireEnd): Addon[] {
  const { direction, kind, name } = counterpart(start.port);
  return [...app.addons.values()].filter((addon) => {
    if (!findMessage(addon.api, direction, kind, name)) return false;
    // No real node can have an empty name.
    const node = { type: 'extension', id: '', name: '', addon: addon.name, role: addon.role, property: {} } as const;
    const nodes = [...body.nodes, { ...node, place: body.place }];
    return fitEdge(app, { ...body, nodes }, edgeBetween(start, '')).misfits.length === 0;
  });
}
