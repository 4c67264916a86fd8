import type { Json, JsonObject } from '../model/json';
import { MAX_APP_EDGES, MAX_APP_NODES, MAX_REPEATED_SETTINGS } from '../model/limits';

/** A graph or an app is past a limit. The message says which, and what to do. */
export class TooLarge extends Error {
  constructor(fact: string, advice = 'Split it into smaller graphs.') {
    super(`${fact}, which is more than Patchbay opens. ${advice}`);
  }
}

export const formatLimit = (limit: number): string => limit.toLocaleString('en-US');

const LIMITS = { nodes: MAX_APP_NODES, edges: MAX_APP_EDGES, 'repeated settings': MAX_REPEATED_SETTINGS };
type Kind = keyof typeof LIMITS;

function countValues(value: Json): number {
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce((sum: number, inner) => sum + countValues(inner), 0);
}

/** Counts what all the graphs of an app flatten to, since each of them can import the same large file. */
export class SizeBudget {
  private readonly left = { ...LIMITS };
  private readonly settingCounts = new WeakMap<JsonObject, number>();
  private usedUp?: Kind;

  /** Once any kind is used up, every later call throws too. */
  spend(kind: Kind, count: number): void {
    this.left[kind] -= count;
    if (this.left[kind] < 0) this.usedUp ??= kind;
    if (!this.usedUp) return;
    throw new TooLarge(
      `Together, the app's graphs have more than ${formatLimit(LIMITS[this.usedUp])} ${this.usedUp} after flattening`,
      'Move some of them to another app.',
    );
  }

  /** A node's settings are free the first time, as the size of their file bounds them. */
  spendSettings(nodes: readonly { property: JsonObject }[]): void {
    for (const { property } of nodes) {
      const count = this.settingCounts.get(property);
      if (count === undefined) this.settingCounts.set(property, countValues(property));
      else this.spend('repeated settings', count);
    }
  }
}
