import type { App } from '../model/app';
import { PROPERTY } from '../model/file-key';
import type { Problem } from '../model/problem';
import { type Report, wholeFile } from '../model/report';

/** These judge this machine's variables, which are not those that a lone file runs with. */
const NEEDS_ENVIRONMENT = ['env-unset', 'env-blank'];

/** Gives the names of the addons that the graphs use and of which no copy is at hand. */
export function unknownAddons({ graphs, addons }: App): string[] {
  const used = graphs.flatMap(({ flat }) => flat.nodes.map(({ addon }) => addon));
  return [...new Set(used)].filter((name) => name !== '' && !addons.has(name));
}

/** A pasted text comes without the files that it imports. One on disk may be expected to have them beside it. */
function absentImports({ snapshot, imports }: App): string[] {
  return snapshot.lone === 'copy'
    ? [...imports.keys()].filter((key) => imports.get(key) === 'graph' && snapshot.files[key]?.status === 'missing')
    : [];
}

/** Says once what a property file without its app leaves unchecked. */
export function noteLoneFile(app: App, report: Report): void {
  if (!app.snapshot.lone || app.graphs.length === 0) return;
  const unknown = [...unknownAddons(app), ...absentImports(app)].join(', ');
  const place = wholeFile(app.graphs[0]?.place.file ?? PROPERTY);
  const message = unknown
    ? `This file has no app around it, so its dependencies and variables are not checked, nor what is in ${unknown}. Addons can be borrowed from the library.`
    : 'This file has no app around it, so its dependencies and variables are not checked.';
  report('lone-file', place, message, { span: { offset: 0, length: 0 } });
}

/** Leaves out what a lone file cannot be blamed for. */
export function withoutUnknowable(app: App, problems: Problem[]): Problem[] {
  const { lone, envFile, addons } = app.snapshot;
  if (!lone) return problems;
  const absent = absentImports(app);
  const hasOwnVariables = lone === 'file' && envFile === '.env';
  return problems.filter(
    ({ rule, file, message }) =>
      (hasOwnVariables || !NEEDS_ENVIRONMENT.includes(rule)) &&
      !(rule === 'import-uri' && absent.some((key) => message.includes(key))) &&
      !addons.some(({ origin, folder }) => origin === 'library' && file.startsWith(`${folder}/`)),
  );
}
