import { z } from 'zod';
import { messageMisfits } from '../../../shared/check/compatibility';
import { name } from '../../../shared/contract/values';
import { declaredMessage } from '../../../shared/graph/body-index';
import { currentLoc } from './current-view';
import { earlyLoc } from './early-view';
import { findGraph, findNode } from './find';
import { ok, route } from './route';
import { message, okOf } from './shapes';

export const compatibleRoute = route({
  method: 'post',
  path: '/messages/compatible',
  summary: 'Where a message fits. With `graph`: other nodes that declare it. With `graph_id`: all that accept it',
  body: z.union([message.extend({ graph_id: name }), message.extend({ graph: name })]),
  reply: z.union([z.array(message), okOf(z.array(message))]),
  handle({ app: openApp, body }) {
    const app = openApp();
    const early = 'graph' in body;
    const { nodes } = findGraph(app, early ? body.graph : body.graph_id).flat;
    const { msg_type, msg_name, msg_direction: direction } = body;
    const msg_direction = direction === 'out' ? 'in' : 'out';
    const asked = findNode(nodes, body);
    const own = declaredMessage(app, asked, direction, msg_type, msg_name);

    const matches = nodes.filter((node) => {
      const theirs = declaredMessage(app, node, msg_direction, msg_type, msg_name);
      const considered = early ? node !== asked && theirs : app.addons.has(node.addon);
      return (
        considered && (direction === 'out' ? messageMisfits(own, theirs) : messageMisfits(theirs, own)).length === 0
      );
    });
    const list = matches.map((node) => ({
      ...(early ? earlyLoc(node) : { ...currentLoc(node), extension_group: node.group }),
      msg_type,
      msg_direction,
      msg_name,
    }));
    return early ? list : ok(list);
  },
});
