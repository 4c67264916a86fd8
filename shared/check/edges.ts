import { convertedName } from '../format/conversion';
import { STANDARD_INTERFACES } from '../format/standard-interfaces';
import { type Api, type Conversion, findMessage, type MessageKind, type MessageSchema } from '../model/api';
import type { App, Edge, EdgeOrigin, Graph, Place } from '../model/app';
import { valueIn } from '../model/files';
import { integerIn, numberSpelling } from '../model/json-text/spelling';
import { MESSAGE } from '../model/message-names';
import { nearMatch } from '../model/near-match';
import { inside, type Report, removeFix, setFix } from '../model/report';
import { type Misfit, messageMisfits } from './compatibility';

/** Messages of the registry's transport and of tools, whose manifests a checkout lacks. */
const COMMON: Partial<Record<MessageKind, string[]>> = {
  cmd: [
    MESSAGE.userJoined,
    MESSAGE.userLeft,
    MESSAGE.connectionFailure,
    MESSAGE.flush,
    MESSAGE.toolRegister,
    MESSAGE.toolCall,
  ],
  data: [MESSAGE.text],
  video_frame: ['video_frame'],
};

function wellKnown(kind: MessageKind): string[] {
  const standard = Object.values(STANDARD_INTERFACES).flatMap(({ messages }) => messages);
  return [...(COMMON[kind] ?? []), ...standard.filter((message) => message.kind === kind).map(({ name }) => name)];
}

function namePlace({ place, nameIndex }: EdgeOrigin): Place {
  const flow = { file: place.file, path: place.path.slice(0, -2) };
  return nameIndex === undefined ? inside(flow, 'name') : inside(flow, 'names', nameIndex);
}

interface EdgeFit {
  misfits: Misfit[];
  meant?: string;
}

export function checkEdges(app: App, { flat }: Graph, report: Report): void {
  const addonOf = new Map(flat.nodes.map((node) => [node.id, node.addon]));
  // Edges between the same two addons are judged once.
  const verdicts = new Map<string, EdgeFit>();
  const guesses = new Map<string, string | undefined>();
  for (const edge of flat.edges) {
    const [origin] = edge.origins;
    if (!origin) continue;
    const [sender = '', receiver = ''] = [addonOf.get(edge.from), addonOf.get(edge.to)];
    const key = `${sender}\n${receiver}\n${edge.kind}\n${edge.name}`;
    const verdict =
      (edge.conversion ? undefined : verdicts.get(key)) ??
      judge(typedAsWritten(app, edge), app.addons.get(sender)?.api, app.addons.get(receiver)?.api, guesses);
    if (!edge.conversion) verdicts.set(key, verdict);
    const { misfits, meant } = verdict;
    if (misfits.length > 0) {
      const reasons = misfits.map(({ field, reason }) => `"${field}" ${reason}`).join('; ');
      const advice = edge.conversion ? 'Change the conversion' : 'Add a conversion';
      const message = `The ${edge.kind} "${edge.name}" from "${edge.from}" does not fit "${edge.to}": ${reasons}. ${advice}, or correct one of the manifests.`;
      report('msg-incompatible', origin.place, message, { edge: edge.writtenAs ?? edge.id });
    }
    if (meant) {
      const at = namePlace(origin);
      const message = `Neither end of this wire declares the ${edge.kind} "${edge.name}". Did you mean "${meant}"?`;
      report('message-misspelt', at, message, {
        edge: edge.writtenAs ?? edge.id,
        fixes: [setFix(`Change to "${meant}"`, at, meant)],
      });
    }
  }
}

function judge(
  { kind, name, conversion }: Edge,
  sender: Api | undefined,
  receiver: Api | undefined,
  guesses: Map<string, string | undefined>,
): EdgeFit {
  const seenAs = convertedName(conversion, name);
  const sent = findMessage(sender, 'out', kind, name);
  const taken = findMessage(receiver, 'in', kind, seenAs);
  const misfits = messageMisfits(sent, taken, conversion);
  if (sent || (taken && seenAs === name)) return { misfits };
  const namesIn = (api: Api | undefined, direction: MessageSchema['direction']): string[] =>
    (api?.messages ?? []).filter((item) => item.kind === kind && item.direction === direction).map((item) => item.name);
  const key = `${kind} ${name}`;
  if (!guesses.has(key)) {
    const known = wellKnown(kind);
    guesses.set(key, known.includes(name) ? name : nearMatch(name, known));
  }
  const guess = guesses.get(key);
  const meant =
    guess === name
      ? undefined
      : (nearMatch(name, [...namesIn(sender, 'out'), ...(seenAs === name ? namesIn(receiver, 'in') : [])]) ?? guess);
  // `track_1` beside `track_2` is a series, not a slip.
  const numbered = meant?.replace(/_?\d+$/, '') === name.replace(/_?\d+$/, '');
  return { misfits, meant: numbered ? undefined : meant };
}

/** Parsing makes `1.0` and `1` the same, but to TEN only one of them is an integer. Any fraction has the right type. */
function withFloats<Part extends Conversion>(app: App, part: Part, place: Place): Part {
  const rules = part.rules?.map((rule, index) => {
    if (rule.conversion_mode !== 'fixed_value' || typeof rule.value !== 'number') return rule;
    const written = numberSpelling(app.snapshot, inside(place, 'rules', index, 'value'));
    return written && !integerIn(written) ? { ...rule, value: 0.5 } : rule;
  });
  return { ...part, rules, result: part.result && withFloats(app, part.result, inside(place, 'result')) };
}

function typedAsWritten(app: App, edge: Edge): Edge {
  const dest = edge.conversion && edge.origins.find(({ spelling }) => spelling === 'dest');
  if (!dest || !edge.conversion) return edge;
  return { ...edge, conversion: withFloats(app, edge.conversion, inside(dest.place, 'msg_conversion')) };
}

/** An edge that is spelt twice as `dest`, directly or through a selector. TEN merges one that is also a `source`. */
export function checkRepeatedEdges({ snapshot }: App, { flat }: Graph, report: Report): void {
  for (const { id, from, to, kind, name, origins, writtenAs } of flat.edges) {
    if (origins.length < 2) continue;
    for (const { place, nameIndex } of origins.filter(({ spelling }) => spelling === 'dest').slice(1)) {
      const direct = valueIn(snapshot, place.file, [...place.path, 'selector']) === undefined;
      const removable = direct && nameIndex === undefined && place.path.at(-1) !== 0;
      report('edge-duplicate', place, `The ${kind} "${name}" from "${from}" to "${to}" is written twice. Remove one.`, {
        edge: writtenAs ?? id,
        fixes: removable ? [removeFix('Remove the repeat', place)] : undefined,
      });
    }
  }
}
