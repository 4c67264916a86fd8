import { convertedName } from '../format/conversion';
import { declaredMessage, extensionsBehind } from '../graph/body-index';
import type { Conversion, Direction, MessageSchema } from '../model/api';
import type { App, EdgeKey, GraphBody } from '../model/app';
import { type Misfit, messageMisfits } from './compatibility';

export type { Misfit } from './compatibility';

export interface Fit {
  /** Empty when the edge fits. */
  misfits: Misfit[];
  /** This is how each end declares the message, if it does. The receiver's is looked up under the converted name. */
  sender?: MessageSchema;
  receiver?: MessageSchema;
}

/** Says whether a message, drawn or not, fits between two nodes. Through a selector it must fit every match. */
export function fitEdge(app: App, body: GraphBody, edge: EdgeKey & { conversion?: Conversion }): Fit {
  const { kind, name, conversion } = edge;
  const declarations = (id: string, direction: Direction, seenAs: string): Set<MessageSchema | undefined> => {
    const nodes = extensionsBehind(body, id, direction, kind, name);
    return new Set(
      nodes.length > 0 ? nodes.map((node) => declaredMessage(app, node, direction, kind, seenAs)) : [undefined],
    );
  };
  const receivers = declarations(edge.to, 'in', convertedName(conversion, name));
  let fit: Fit = { misfits: [] };
  for (const sender of declarations(edge.from, 'out', name)) {
    for (const receiver of receivers) {
      const misfits = messageMisfits(sender, receiver, conversion);
      if (misfits.length > 0) return { misfits, sender, receiver };
      fit = { misfits, sender: fit.sender ?? sender, receiver: fit.receiver ?? receiver };
    }
  }
  return fit;
}
