import { MAX_APP_EDGES, MAX_APP_NODES } from '../model/limits';

/** A graph or an app is past a limit. The message says which, and what to do. */
export class TooLarge extends Error {
  constructor(fact: string, advice = 'Split it into smaller graphs.') {
    super(`${fact}, which is more than Patchbay opens. ${advice}`);
  }
}

export const formatLimit = (limit: number): string => limit.toLocaleString('en-US');

/** Counts what all the graphs of an app flatten to, since each of them can import the same large file. */
export class SizeBudget {
  private readonly left = { nodes: MAX_APP_NODES, edges: MAX_APP_EDGES };

  /** Once either kind is used up, every later call throws too. */
  spend(kind: 'nodes' | 'edges', count: number): void {
    this.left[kind] -= count;
    if (this.left.nodes >= 0 && this.left.edges >= 0) return;
    const limit = this.left.nodes < 0 ? `${formatLimit(MAX_APP_NODES)} nodes` : `${formatLimit(MAX_APP_EDGES)} edges`;
    throw new TooLarge(
      `Together, the app's graphs have more than ${limit} after flattening`,
      'Move some of them to another app.',
    );
  }
}
