import type { EdgeKey, Role } from '../model/app';

/** A scene and a graph have these fields in common. */
interface Flow<Node> {
  cards: ReadonlyMap<string, Node & { id: string; role: Role; matches?: string[] }>;
  wires: ReadonlyMap<string, EdgeKey>;
}

/**
 * A controller calls some nodes from code, which may not be there to read. Nothing feeds those, and they are models,
 * voices or something that talks to the user. They are placed as if it did.
 */
function likelyCalls({ cards, wires }: Flow<unknown>): { from: string; to: string }[] {
  const controller = [...cards.values()].find(({ role }) => role === 'control');
  if (!controller) return [];
  const all = [...wires.values()];
  const fed = new Set(all.map(({ to }) => to));
  const talking = new Set(all.filter(({ to }) => cards.get(to)?.role === 'transport').map(({ from }) => from));
  return [...cards.values()]
    .filter(
      ({ id, role }) => !fed.has(id) && (role === 'llm' || role === 'tts' || (role === 'other' && talking.has(id))),
    )
    .map(({ id }) => ({ from: controller.id, to: id }));
}

/** Finds where messages go without a wire. */
export function unseenLinks(flow: Flow<unknown>): { from: string; to: string }[] {
  const matched = [...flow.cards.values()].flatMap(({ id, matches = [] }) => matches.map((to) => ({ from: id, to })));
  return [...likelyCalls(flow), ...matched.filter(({ to }) => flow.cards.has(to))];
}

/**
 * Gives the cards in reading order. An agent is a loop, so some wires must run backwards; following the user's voice
 * from the transport makes those the replies, and leaves the way from ear to mouth running left to right.
 */
export function flowOrder<Node>(scene: Flow<Node>): Node[] {
  const { cards, wires } = scene;
  const next = new Map(Array.from(cards.keys(), (id): [string, string[]] => [id, []]));
  const fed = new Set<string>();
  for (const { from, to, kind } of wires.values()) {
    // The walk takes from the end of the list.
    if (kind === 'audio_frame') next.get(from)?.push(to);
    else next.get(from)?.unshift(to);
    fed.add(to);
  }
  const all = [...cards.values()];
  for (const { from, to } of unseenLinks(scene)) {
    next.get(from)?.unshift(to);
    fed.add(to);
  }

  const starts = [...all.filter(({ role }) => role === 'transport'), ...all.filter(({ id }) => !fed.has(id)), ...all];
  const seen = new Set<string>();
  const finished: Node[] = [];
  for (const start of starts) {
    const path = seen.has(start.id) ? [] : [start.id];
    for (let id = path.at(-1); id !== undefined; id = path.at(-1)) {
      seen.add(id);
      const to = next.get(id)?.pop();
      if (to === undefined) finished.push(cards.get(path.pop() as string) as Node);
      else if (!seen.has(to)) path.push(to);
    }
  }
  return finished.reverse();
}
