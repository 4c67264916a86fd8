import { findNodeAtOffset, getNodePath } from 'jsonc-parser';
import type { App, Place } from '../model/app';
import { PROPERTY } from '../model/file-key';
import { documentOf } from '../model/files';
import { nodeAt } from '../model/json-text/document';
import type { Problem } from '../model/problem';

const RANK = { error: 0, warning: 1, info: 2 };

/** Drops repeats, says which graph and node each schema error is in, and sorts by severity and place. */
export function tidy(app: App, problems: Problem[]): Problem[] {
  const placed = problems.map((problem) => (problem.rule === 'property-schema' ? withOwner(app, problem) : problem));
  const where = ({ file, line, column }: Problem): string => `${file}:${line}:${column}`;
  const schemaErrors = new Set(placed.filter(({ rule }) => rule === 'property-schema').map(where));
  const seen = new Set<string>();
  const kept = placed.filter((problem) => {
    // Both say the same there, and the schema is the stage at which TEN would stop.
    if (problem.rule === 'shape' && schemaErrors.has(where(problem))) return false;
    const key = `${where(problem)} ${problem.graph} ${problem.message}`;
    return !seen.has(key) && seen.add(key);
  });
  const own = ({ file }: Problem): number => (file.includes('/') ? 1 : 0);
  return kept.sort(
    (a, b) =>
      RANK[a.severity] - RANK[b.severity] ||
      own(a) - own(b) ||
      (a.file < b.file ? -1 : a.file > b.file ? 1 : 0) ||
      a.line - b.line ||
      a.column - b.column,
  );
}

function withOwner(app: App, problem: Problem): Problem {
  const document = problem.file === PROPERTY ? documentOf(app.snapshot, PROPERTY) : undefined;
  const offset = problem.span?.offset;
  if (!document?.tree || offset === undefined) return problem;
  const holds = ({ place }: { place: Place }): boolean => {
    const node = place.file === PROPERTY ? nodeAt(document, place.path) : undefined;
    return node !== undefined && offset >= node.offset && offset < node.offset + node.length;
  };
  const graph = app.graphs.find(holds);
  const path = getNodePath(findNodeAtOffset(document.tree, offset) ?? document.tree);
  const index = path[(graph?.body.place.path.length ?? 0) + 1];
  const node = graph?.body.nodes.find((candidate) => candidate.place.path.at(-1) === index && holds(candidate));
  return { ...problem, ...(graph && { graph: graph.name }), ...(node && { node: node.id }) };
}
