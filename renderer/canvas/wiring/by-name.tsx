import { boxOf, type Card, portId, portsOfCard } from '../../../shared/drawing/scene';
import { MESSAGE_KINDS } from '../../../shared/model/api';
import { edit } from '../../core/document/store';
import { filterItems, KindMark, kindLabel, type PickItem, pick } from '../../ui';
import { quickAdd } from '../actions/add-node';
import { editedGraph } from '../actions/editing';
import { CardIcon } from '../card-icon';
import { useCanvas } from '../store';
import { t } from '../strings';
import { connect } from './connect';
import { counterpart, type Message, refusalOf, type WireEnd } from './refusal';

const MESSAGE_NAME = /^[A-Za-z_]\w*$/;

function messageItem(message: Message, group: string): PickItem<Message> {
  const { direction, kind, name } = message;
  const detail = t(`direction.${direction}`, { kind: kindLabel(kind) });
  return { value: message, label: name, detail, group, icon: <KindMark kind={kind} /> };
}

/** Asks for one of the card's own messages, or for any name that the user types. */
function pickMessage(card: Card, title: string): Promise<Message | undefined> {
  const own = portsOfCard(card).toSorted((a, b) => b.direction.localeCompare(a.direction));
  const known = own.map((port) => messageItem(port, t(`group.${port.direction}`)));
  const named = (name: string): PickItem<Message>[] =>
    (['out', 'in'] as const)
      .flatMap((direction) => MESSAGE_KINDS.map((kind) => ({ direction, kind, name })))
      .filter((message) => !own.some((port) => portId(port) === portId(message)))
      .map((message) => messageItem(message, t('group.undeclared')));
  return pick({
    title,
    placeholder: t('messagePlaceholder'),
    empty: t('messageNameRule'),
    items: (query) => [...filterItems(known, query), ...(MESSAGE_NAME.test(query.trim()) ? named(query.trim()) : [])],
  });
}

function nodeItems(start: WireEnd): PickItem<string>[] {
  const { app, body } = editedGraph();
  const wanted = portId(counterpart(start.port));
  const groups: Record<'fits' | 'others' | 'misfits', PickItem<string>[]> = { fits: [], others: [], misfits: [] };
  for (const card of useCanvas.getState().scene.cards.values()) {
    if (card.id === start.node) continue;
    const hasPort = portsOfCard(card).some((port) => portId(port) === wanted);
    const refusal = hasPort ? refusalOf(app, body, start, card.id) : undefined;
    const group = refusal ? 'misfits' : hasPort ? 'fits' : 'others';
    const detail = refusal?.reason.split('\n').at(-1) ?? card.subtitle;
    groups[group].push({
      value: card.id,
      label: card.name,
      detail,
      group: t(`group.${group}`),
      icon: <CardIcon card={card} />,
    });
  }
  return [
    ...groups.fits,
    ...groups.others,
    ...groups.misfits,
    { value: '', label: t('newNode'), group: t('group.new') },
  ];
}

/** Makes a wire without a pointer. This is also the way to wire a message that no manifest declares. */
export async function wireByName(node: string): Promise<void> {
  const card = useCanvas.getState().scene.cards.get(node);
  const port = card && (await pickMessage(card, t('wireFrom', { node: card.name })));
  if (!port) return;
  const start = { node, port };
  const other = await pick({
    title: t(`wireTo.${port.direction}`, { node: card.name, name: port.name }),
    placeholder: t('nodePlaceholder'),
    empty: t('noNode'),
    items: nodeItems(start),
  });
  const { x, y, width } = boxOf(card, useCanvas.getState().placement);
  if (other) await connect(start, other);
  else if (other === '') await quickAdd({ x: port.direction === 'out' ? x + width + 80 : x - 80, y: y + 60 }, start);
}

/** Offers one of a subgraph's messages to the graph around it. */
export async function exposeMessage(node: string): Promise<void> {
  const card = useCanvas.getState().scene.cards.get(node);
  const port = card && (await pickMessage(card, t('exposeFrom', { node: card.name })));
  if (port)
    await edit({
      op: 'expose',
      in: editedGraph().ref,
      node,
      kind: port.kind,
      direction: port.direction,
      name: port.name,
    });
}
