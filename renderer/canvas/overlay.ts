import { type EdgeKey, edgeId, type GraphBody } from '../../shared/model/app';
import type { Problem } from '../../shared/model/problem';
import type { LiveEdge, LiveNode } from '../core/run/live';

export type Traffic = Pick<LiveEdge, 'count' | 'dropped' | 'active'>;

export interface LiveOverlay {
  /** For each card, this names the running node whose state the card shows. */
  nodeNames: ReadonlyMap<string, string>;
  wires: ReadonlyMap<string, Traffic>;
  /** These routes carried messages, though the body does not have them. */
  observed: EdgeKey[];
}

/** A subgraph's card shows the state of its member that ranks highest here. */
const STATE_RANK = { stopped: 0, running: 1, starting: 2, failed: 3 };

/** Runs and checks name nodes as the flattened graph does. This finds the card that stands for such a name. */
function cardFinder(body: GraphBody, subgraphs: string[]): (name: string) => string | undefined {
  const prefix = subgraphs.map((name) => `${name}_`).join('');
  const ids = new Set(body.nodes.map(({ id }) => id));
  const inner = body.nodes.filter(({ type }) => type === 'subgraph');
  return (flat) => {
    if (!flat.startsWith(prefix)) return undefined;
    const name = flat.slice(prefix.length);
    return ids.has(name) ? name : inner.find((node) => name.startsWith(`${node.name}_`))?.id;
  };
}

export function liveOverlay(
  body: GraphBody,
  subgraphs: string[],
  live: { nodes: Record<string, LiveNode>; edges: Record<string, LiveEdge> },
): LiveOverlay {
  const cardOf = cardFinder(body, subgraphs);
  const nodeNames = new Map<string, string>();
  const ranks = new Map<string, number>();
  for (const [name, { state }] of Object.entries(live.nodes)) {
    const id = cardOf(name);
    if (id === undefined || STATE_RANK[state] <= (ranks.get(id) ?? -1)) continue;
    nodeNames.set(id, name);
    ranks.set(id, STATE_RANK[state]);
  }

  const drawn = new Set(body.edges.map(({ id }) => id));
  const selectors = body.nodes.filter((node) => node.type === 'selector');
  const aliases = (id: string): string[] => [id, ...selectors.filter((s) => s.matches.includes(id)).map((s) => s.id)];
  const wires = new Map<string, Traffic>();
  const observed: EdgeKey[] = [];
  for (const { kind, name, count, dropped, active, ...ends } of Object.values(live.edges)) {
    const [from, to] = [cardOf(ends.from), cardOf(ends.to)];
    if (from === undefined || to === undefined || (from === to && ends.from !== ends.to)) continue;
    const candidates = aliases(from).flatMap((a) => aliases(to).map((b) => edgeId({ from: a, to: b, kind, name })));
    const id = candidates.find((candidate) => drawn.has(candidate)) ?? edgeId({ from, to, kind, name });
    const sum = wires.get(id);
    if (!sum && !drawn.has(id)) observed.push({ from, to, kind, name });
    wires.set(id, {
      count: count + (sum?.count ?? 0),
      dropped: dropped + (sum?.dropped ?? 0),
      active: active || !!sum?.active,
    });
  }
  return { nodeNames, wires, observed };
}

export interface Mark {
  severity: 'error' | 'warning';
  count: number;
  /** The text holds the first few messages, one to a line. */
  text: string;
}

const MOST_MESSAGES = 4;

/** Collects errors and warnings by card or wire id. Hints and set-up stay in the Problems panel and the inspector. */
export function problemMarks(body: GraphBody, subgraphs: string[], problems: Problem[]): ReadonlyMap<string, Mark> {
  const cardOf = cardFinder(body, subgraphs);
  const marks = new Map<string, Mark>();
  for (const { severity, rule, message, node, edge, file, setup } of problems) {
    if (setup || severity === 'info' || (severity === 'warning' && rule === 'addon-missing')) continue;
    const here = file === body.place.file;
    const id = edge ? (here ? edge : undefined) : node && (cardOf(node) ?? (here ? node : undefined));
    if (!id) continue;
    const { count = 0, text = '', severity: worst } = marks.get(id) ?? {};
    marks.set(id, {
      severity: worst === 'error' ? worst : severity,
      count: count + 1,
      text: count < MOST_MESSAGES ? `${text}\n${message}`.trim() : text,
    });
  }
  return marks;
}
