import { checkApp } from '../../shared/check/check-app';
import { applyChanges } from '../../shared/edit/apply';
import { readApp } from '../../shared/format/read-app';
import type { App } from '../../shared/model/app';
import type { FileChange } from '../../shared/model/edit';
import { MANIFEST } from '../../shared/model/file-key';
import { getOwn } from '../../shared/model/json';
import type { Problem } from '../../shared/model/problem';
import { assembleApp, readFile } from './load';

/**
 * Gives the app as it would be after some changes, with the addons that a new dependency brings. Nothing is written.
 */
export function previewApp({ snapshot }: App, changes: FileChange[]): App {
  const changed = applyChanges(snapshot, changes);
  if (!changes.some(({ file }) => file === MANIFEST)) return readApp(changed);
  return assembleApp(changed, (key) => getOwn(changed.files, key) ?? readFile(changed, key, new Map()));
}

/**
 * Lists the problems that the graphs of `after` have and those of `before` had not. Lines move, so problems are told
 * apart by what they are about, and among those that are about the same by their words.
 */
export function newProblems(before: App, after: App): Problem[] {
  // Only its words tell which of a node's settings a problem is about.
  const subjectOf = ({ severity, rule, graph, node, edge, message }: Problem): string =>
    JSON.stringify([severity, rule, graph, node, edge, rule === 'node-property' && message]);
  const problems = checkApp(after).filter(({ graph }) => graph !== undefined);
  const old = problems.length > 0 ? checkApp(before) : [];
  const said = new Set(old.map((problem) => subjectOf(problem) + problem.message));
  const growth = new Map<string, number>();
  for (const subject of problems.map(subjectOf)) growth.set(subject, (growth.get(subject) ?? 0) + 1);
  for (const subject of old.map(subjectOf)) growth.set(subject, (growth.get(subject) ?? 0) - 1);
  const grown = problems.filter((problem) => (growth.get(subjectOf(problem)) ?? 0) > 0);
  const unsaid = grown.filter((problem) => !said.has(subjectOf(problem) + problem.message));
  return unsaid.length > 0 ? unsaid : grown;
}
