import type { Conversion, PropertyConversion } from '../../model/api';
import type { App, EdgeKey } from '../../model/app';
import { UserError } from '../../model/errors';
import { forEachLeaf, type JsonText } from '../../model/json';
import { parseDocument, textAt } from '../../model/json-text/document';
import { inside } from '../../model/report';
import type { Draft } from '../draft';
import { endpointFor } from '../flows';
import { type EditOf, requireBody, requireEdge, requireNode } from '../lookup';
import { setAt } from '../text/json-text';
import { addWire } from '../wires';
import { disconnect } from './disconnect';

/** Spells a conversion for this app's generation, in which the rule that renames a message starts with the root key. */
export function conversionText(app: App, { kind }: EdgeKey, conversion: Conversion, asSent?: JsonText): JsonText {
  if (conversion.result && kind !== 'cmd') throw new UserError('Only a cmd has a result to convert.');
  if (!conversion.rules?.length && !conversion.result?.rules?.length)
    throw new UserError('A conversion needs at least one rule.');
  const spelt = ({ rules, ...rest }: PropertyConversion): PropertyConversion =>
    rules
      ? {
          type: 'per_property',
          ...rest,
          rules: rules.map((rule) =>
            rule.path === 'ten.name' ? { ...rule, path: `${app.generation.rootKey}.name` } : rule,
          ),
        }
      : rest;
  const { result, ...request } = conversion;
  let text = JSON.stringify({ ...spelt(request), result: result && spelt(result) });
  forEachLeaf(parseDocument(text).value, (value, path) => {
    const spelling = asSent && typeof value === 'number' && textAt(parseDocument(asSent), path);
    if (spelling) text = setAt(text, path, spelling);
  });
  return text;
}

export function setConversion(draft: Draft, edit: EditOf<'set-conversion'>): string {
  const { app } = draft;
  const body = requireBody(app, edit.in);
  const edge = requireEdge(body, edit.edge);
  const dests = edge.origins.filter(({ spelling }) => spelling === 'dest');
  if (!edit.conversion) {
    draft.remove(dests.map(({ place }) => inside(place, 'msg_conversion')));
    return `Remove the conversion of ${edge.name}`;
  }

  const conversion = conversionText(app, edge, edit.conversion, edit.asSent);
  const [from, to] = [requireNode(body, edge.from), requireNode(body, edge.to)];
  const [first] = dests;
  if (first && first.nameIndex === undefined && to.type !== 'selector') {
    draft.update(inside(first.place, 'msg_conversion'), conversion, 'value');
  } else {
    // TEN allows a conversion neither under `source` nor beside `names`, so this one wire is written anew.
    disconnect(draft, edit);
    addWire(draft, body.place, { ...edge, from: endpointFor(draft, from), to: endpointFor(draft, to), conversion });
  }
  return `Convert ${edge.name}`;
}
