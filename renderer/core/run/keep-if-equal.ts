/** Returns the old value if the new one equals it, so that only what changed is drawn again. */
export function keepIfEqual<Value>(before: Value | undefined, now: Value): Value {
  return before !== undefined && JSON.stringify(before) === JSON.stringify(now) ? before : now;
}

export function keepEqualEntries<Value>(
  before: Record<string, Value>,
  entries: [string, Value][],
): Record<string, Value> {
  const now = entries.map(([key, value]) => [key, keepIfEqual(before[key], value)] as const);
  const same = now.length === Object.keys(before).length && now.every(([key, value]) => before[key] === value);
  return same ? before : Object.fromEntries(now);
}
