/**
 * Keeps the items that hold every word of the query. A name that is the query ranks first, then one that starts with
 * it.
 */
export function rankMatches<Item>(
  items: Item[],
  query: string,
  texts: (item: Item) => [name: string, ...more: (string | undefined)[]],
): Item[] {
  const wanted = query.trim().toLowerCase();
  if (!wanted) return items;
  const words = wanted.split(/\s+/);
  const ranks: Item[][] = [[], [], [], []];
  for (const item of items) {
    const all = texts(item);
    const text = all.join(' ').toLowerCase();
    if (!words.every((word) => text.includes(word))) continue;
    const name = all[0].toLowerCase();
    ranks[name === wanted ? 0 : name.startsWith(wanted) ? 1 : name.includes(wanted) ? 2 : 3]?.push(item);
  }
  return ranks.flat();
}
