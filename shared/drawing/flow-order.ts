import type { Card, Scene } from './scene';

/**
 * The cards in reading order. An agent is a loop, so some wires must run backwards; following the user's voice from
 * the transport makes those the replies, and leaves the way from ear to mouth running left to right.
 */
export function flowOrder({ cards, wires }: Scene): Card[] {
  const next = new Map(Array.from(cards.keys(), (id): [string, string[]] => [id, []]));
  const fed = new Set<string>();
  for (const { from, to, kind } of wires.values()) {
    // The walk takes from the end of the list.
    if (kind === 'audio_frame') next.get(from)?.push(to);
    else next.get(from)?.unshift(to);
    fed.add(to);
  }
  const all = [...cards.values()];
  // A controller calls these from code, which may not be there to read.
  const called = all.filter(({ id, role }) => !fed.has(id) && (role === 'llm' || role === 'tts'));
  next.get(all.find(({ role }) => role === 'control')?.id ?? '')?.unshift(...called.map(({ id }) => id));

  const starts = [...all.filter(({ role }) => role === 'transport'), ...all.filter(({ id }) => !fed.has(id)), ...all];
  const seen = new Set<string>();
  const finished: Card[] = [];
  for (const start of starts) {
    const path = seen.has(start.id) ? [] : [start.id];
    for (let id = path.at(-1); id !== undefined; id = path.at(-1)) {
      seen.add(id);
      const to = next.get(id)?.pop();
      if (to === undefined) finished.push(cards.get(path.pop() as string) as Card);
      else if (!seen.has(to)) path.push(to);
    }
  }
  return finished.reverse();
}
