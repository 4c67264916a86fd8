import { UserError } from '../../model/errors';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { type EditOf, requireBody, requireIdentifier, requireNode } from '../lookup';

export function expose(draft: Draft, edit: EditOf<'expose'>): string {
  const { kind, direction, name } = edit;
  const body = requireBody(draft.app, edit.in);
  const node = requireNode(body, edit.node);
  requireIdentifier(name, 'a message');
  if (node.type === 'selector') throw new UserError('A selector cannot expose a message. Expose it on a node.');
  const type = `${kind}_${direction}`;
  const taken = body.exposedMessages.find(
    (item) => item.kind === kind && item.direction === direction && item.name === name,
  );
  if (taken)
    throw new UserError(`"${name}" is already exposed as ${type}, through "${taken.node}". TEN uses only the first.`);
  draft.append(inside(body.place, 'exposed_messages'), [JSON.stringify({ type, name, [node.type]: node.name })]);
  return `Expose ${name}`;
}
