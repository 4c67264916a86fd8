import { convertedName } from '../format/conversion';
import { declaredMessages } from '../graph/ports';
import type { MessageKind } from '../model/api';
import { type App, type Edge, type EdgeKey, edgeId, type GraphBody, type GraphNode, type Role } from '../model/app';
import { flowOrder } from './flow-order';
import { GRID } from './geometry';
import { keepCard, keepWire } from './keep';
import {
  type Card,
  type DrawnPort,
  type DrawnWire,
  HEADER_HEIGHT,
  ROW_HEIGHT,
  rowCentre,
  type Scene,
  textWidth,
} from './scene';

/** Media comes first, because it is the spine of a voice agent and then runs level from card to card. */
const KIND_RANK: Record<MessageKind, number> = { audio_frame: 0, video_frame: 1, data: 2, cmd: 3 };
const [MIN_WIDTH, MAX_WIDTH] = [140, 320];
/** A node with no wire yet shows this many ports a side, to be wired from. */
const ROWS_WHILE_UNWIRED = 6;

/** `observed` are routes seen in a run that the body lacks. Without `app`, only wired ports are known. */
export function buildScene(app: App | undefined, body: GraphBody, observed: EdgeKey[], before: Scene): Scene {
  const ports = new Map(body.nodes.map((node) => [node.id, [] as DrawnPort[]]));
  const extra = observed.map((key): Edge => ({ ...key, id: edgeId(key), origins: [] }));
  const edges = [...body.edges, ...extra].filter(({ from, to }) => ports.has(from) && ports.has(to));
  const add = (node: string, port: DrawnPort): void => {
    const own = ports.get(node) ?? [];
    const index = own.findIndex(
      ({ name, kind, direction }) => name === port.name && kind === port.kind && direction === port.direction,
    );
    if (index < 0) own.push(port);
    else if (port.exposed) own[index] = port;
  };
  for (const edge of inPortOrder(body.nodes, edges)) {
    add(edge.from, { direction: 'out', kind: edge.kind, name: edge.name, connected: true });
    add(edge.to, {
      direction: 'in',
      kind: edge.kind,
      name: convertedName(edge.conversion, edge.name),
      connected: true,
    });
  }
  for (const { node, direction, kind, name } of body.exposedMessages) {
    add(node, { direction, kind, name, connected: true, exposed: true });
  }

  const cards = new Map<string, Card>();
  for (const node of body.nodes) {
    const declared = app
      ? declaredMessages(app, body, node).toSorted((a, b) => KIND_RANK[a.kind] - KIND_RANK[b.kind])
      : [];
    for (const { direction, kind, name } of declared) {
      add(node.id, { direction, kind, name, connected: false });
    }
    cards.set(node.id, keepCard(before, cardOf(app, node, ports.get(node.id) ?? [])));
  }

  const observedIds = new Set(extra.map(({ id }) => id));
  const wires = new Map<string, DrawnWire>();
  for (const edge of edges) {
    const { id, from, to, kind, name } = edge;
    const [sender, receiver] = [cards.get(from) as Card, cards.get(to) as Card];
    const level = (side: DrawnPort[], message: string): number =>
      rowCentre(side.findIndex((port) => port.kind === kind && port.name === message));
    const wire: DrawnWire = {
      id,
      from,
      to,
      kind,
      name,
      origin: observedIds.has(id) ? 'observed' : edge.inferred ? 'inferred' : 'declared',
      converted: edge.conversion !== undefined,
      exit: { x: sender.width, y: level(sender.outputs, name) },
      entry: { x: 0, y: level(receiver.inputs, convertedName(edge.conversion, edge.name)) },
    };
    wires.set(id, keepWire(before, wire));
  }
  return { cards, wires };
}

/**
 * Ports are listed in the order of their wires, the same at both ends, so that wires between two cards never cross.
 * Those that run backwards come last and the longest of them first, so that they nest below the cards.
 */
function inPortOrder(nodes: GraphNode[], edges: Edge[]): Edge[] {
  const order = flowOrder<{ id: string }>({
    cards: new Map(nodes.map((node) => [node.id, { id: node.id, role: roleOf(node) }])),
    wires: new Map(edges.map((edge) => [edge.id, edge])),
  });
  const places = new Map(order.map(({ id }, index) => [id, index]));
  const ranked = edges.map((edge) => {
    const reach = (places.get(edge.to) ?? 0) - (places.get(edge.from) ?? 0);
    return { edge, reach, back: Number(reach <= 0), kind: KIND_RANK[edge.kind] };
  });
  return ranked.sort((a, b) => a.back - b.back || a.kind - b.kind || a.reach - b.reach).map(({ edge }) => edge);
}

function roleOf(node: GraphNode): Role {
  return node.type === 'extension' ? node.role : 'other';
}

function cardOf(app: App | undefined, node: GraphNode, ports: DrawnPort[]): Card {
  const wired = ports.some((port) => port.connected);
  const side = (direction: DrawnPort['direction']): DrawnPort[] => {
    const all = ports.filter((port) => port.direction === direction);
    return wired ? all.filter((port) => port.connected) : all.slice(0, ROWS_WHILE_UNWIRED);
  };
  const [inputs, outputs] = [side('in'), side('out')];
  const folded = ports.filter((port) => (wired ? !port.connected : !inputs.includes(port) && !outputs.includes(port)));
  const rows = Math.max(inputs.length, outputs.length);
  const { subtitle, missing, borrowed } = describe(app, node);

  let width = Math.max(textWidth(node.name, 7.6), textWidth(subtitle, 5.9)) + 56;
  for (let row = 0; row < rows; row++) {
    width = Math.max(width, textWidth(inputs[row]?.name, 6.3) + textWidth(outputs[row]?.name, 6.3) + 38);
  }
  return {
    id: node.id,
    name: node.name,
    type: node.type,
    role: roleOf(node),
    subtitle,
    missing,
    borrowed,
    matches: node.type === 'selector' ? node.matches : undefined,
    inputs,
    outputs,
    folded,
    width: Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, Math.ceil(width / GRID) * GRID)),
    height: HEADER_HEIGHT + rows * ROW_HEIGHT + (folded.length > 0 ? ROW_HEIGHT : rows > 0 ? GRID : 0),
  };
}

function describe(app: App | undefined, node: GraphNode): Pick<Card, 'subtitle' | 'missing' | 'borrowed'> {
  if (node.type === 'extension') {
    const addon = app?.addons.get(node.addon);
    // A lone file has no app in which an addon could be missing.
    const missing = !!app && !app.snapshot.lone && !addon;
    return { subtitle: node.addon, missing, borrowed: addon?.origin === 'library' };
  }
  if (node.type === 'subgraph') return { subtitle: node.importUri, missing: !node.body };
  return { subtitle: node.matches.join(', '), missing: false };
}
