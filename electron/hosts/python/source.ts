import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { barePython } from '../../../shared/format/code/tokens';
import { decodeLeniently } from '../../workspace/encoding';

const DEEPEST = 6;
const IMPORT = /^([ \t]*)(?:from[ \t]+([\w.]+)[ \t]+import[ \t]*(\([^)]*\)|.*)|import[ \t]+(.*))/gm;

export interface Import {
  /** The module's name keeps its leading dots. */
  module: string;
  names: string[];
  /** The import is not inside a function, a `try` or an `if`, so it runs whenever its file is imported. */
  always: boolean;
}

/** Gives undefined when there is no such file to read. */
export function readSource(file: string): string | undefined {
  try {
    return decodeLeniently(readFileSync(file)).replace(/\r\n?/g, '\n');
  } catch {
    return undefined;
  }
}

/** Drops strings and comments and joins continued lines, so that patterns match only code. */
export function readCode(file: string): string | undefined {
  const text = readSource(file);
  return text && barePython(text.replaceAll('\\\n', ' '));
}

export function pythonFiles(folder: string, depth = 0): string[] {
  let entries: Dirent[];
  try {
    entries = depth < DEEPEST ? readdirSync(folder, { withFileTypes: true }) : [];
  } catch {
    return [];
  }
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name.startsWith('.') ? [] : pythonFiles(file, depth + 1);
    return entry.name.endsWith('.py') ? [file] : [];
  });
}

export function importsOf(code: string): Import[] {
  const firstWords = (list: string): string[] => list.split(',').flatMap((item) => item.match(/[\w.]+/) ?? []);
  return [...code.matchAll(IMPORT)].flatMap(([, indent, from, names = '', modules = '']) =>
    from
      ? [{ module: from, names: firstWords(names), always: !indent }]
      : firstWords(modules).map((module) => ({ module, names: [], always: !indent })),
  );
}

/** Reads the code of a module, given its path without the ending. */
export function readModule(stem: string): { file: string; code: string } | undefined {
  for (const file of [path.join(stem, '__init__.py'), `${stem}.py`]) {
    const code = readCode(file);
    if (code !== undefined) return { file, code };
  }
  return undefined;
}

/**
 * Finds the files that importing a package reaches through relative imports, which leaves out its tests and scripts.
 */
export function reachableCode(folder: string, follow: (anImport: Import) => boolean = () => true): string[] {
  const reached = new Map<string, string>();
  function visit(stem: string): void {
    const module = readModule(stem);
    if (!module || reached.has(module.file)) return;
    reached.set(module.file, module.code);
    for (const anImport of importsOf(module.code).filter(follow)) {
      const [, dots = '', rest = ''] = anImport.module.match(/^(\.*)(.*)/) ?? [];
      if (!dots) continue;
      let target = path.join(module.file, '../'.repeat(dots.length));
      for (const part of rest.split('.').filter(Boolean)) {
        target = path.join(target, part);
        visit(target);
      }
      for (const name of anImport.names) visit(path.join(target, name));
    }
  }
  visit(folder);
  // The host imports this when `__init__.py` forgets to.
  visit(path.join(folder, 'addon'));
  return [...reached.values()];
}
