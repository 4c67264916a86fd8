import { convertedName } from '../format/conversion';
import { STANDARD_INTERFACES } from '../format/standard-interfaces';
import { findMessage } from '../model/api';
import type { App, Graph, Role } from '../model/app';
import type { Report } from '../model/report';

/** Controllers and transports seldom declare what they handle, so their silence proves nothing. */
const DECLARING_ROLES: Role[] = ['asr', 'llm', 'realtime', 'tts', 'tool'];

const STANDARD = new Set(
  Object.values(STANDARD_INTERFACES).flatMap(({ messages }) =>
    messages.map(({ direction, kind, name }) => `${direction} ${kind} ${name}`),
  ),
);

/** Marks the wires that an addon of another role or protocol leaves dead when it takes a node's place. */
export function checkUnspoken(app: App, { flat }: Graph, report: Report): void {
  const addonOf = new Map(flat.nodes.map((node) => [node.id, app.addons.get(node.addon)]));
  for (const edge of flat.edges) {
    const {
      kind,
      origins: [origin],
    } = edge;
    if (!origin) continue;
    for (const direction of ['out', 'in'] as const) {
      const node = direction === 'out' ? edge.from : edge.to;
      const addon = addonOf.get(node);
      if (!addon || !DECLARING_ROLES.includes(addon.role) || addon.api.messages.length === 0) continue;
      const name = direction === 'out' ? edge.name : convertedName(edge.conversion, edge.name);
      if (!STANDARD.has(`${direction} ${kind} ${name}`) || findMessage(addon.api, direction, kind, name)) continue;
      const message = `"${addon.name}" does not declare that it ${direction === 'out' ? 'sends' : 'takes'} the ${kind} "${name}", so this wire may do nothing. Remove it, or give "${node}" an addon that does.`;
      report('message-unspoken', origin.place, message, { edge: edge.writtenAs ?? edge.id });
    }
  }
}
