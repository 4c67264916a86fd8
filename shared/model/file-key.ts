import type { FileKey } from './snapshot';

export const MANIFEST = 'manifest.json';
export const PROPERTY = 'property.json';
export const LOCK = 'manifest-lock.json';

export function isRemote(key: FileKey): boolean {
  return /^https?:\/\//i.test(key);
}

/** Collapses `..` as text, without following links, as TEN does. The app folder itself is the empty string. */
export function joinKey(folder: string, relative: string): FileKey {
  const parts: string[] = [];
  for (const part of `${folder}/${relative}`.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return (folder.startsWith('/') ? '/' : '') + parts.join('/');
}

export function baseName(key: FileKey): string {
  return joinKey('', key).split('/').at(-1) ?? '';
}

function relativeKey(root: string, absolute: string): FileKey {
  const from = joinKey('', root).split('/').filter(Boolean);
  const to = joinKey('', absolute).split('/');
  const onWindows = /^[a-z]:$/i.test(from[0] ?? '');
  const same = (a = '', b = ''): boolean => (onWindows ? a.toLowerCase() === b.toLowerCase() : a === b);
  if (onWindows && !same(from[0], to[0])) return to.join('/');
  let shared = 0;
  while (shared < from.length && same(from[shared], to[shared])) shared++;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}

/** The file that an `import_uri` written in `importer` names, or why it names none. */
export function resolveImport(root: string, importer: FileKey, uri: string): { key: FileKey } | { fault: string } {
  if (uri === '') return { fault: 'The import is empty. Give the relative path of a JSON file.' };
  if (/^(?:[\\/]|[a-z]:[\\/])/i.test(uri)) {
    return { fault: `TEN refuses the absolute path "${uri}". Use a relative path or a file:// URL.` };
  }
  const scheme = /^([a-z][a-z0-9+.-]*):/i.exec(uri)?.[1]?.toLowerCase();
  try {
    if (scheme === 'http' || scheme === 'https') return { key: new URL(uri).href };
    if (!scheme) return { key: isRemote(importer) ? new URL(uri, importer).href : joinKey(importer, `../${uri}`) };
    if (scheme !== 'file') {
      return { fault: `TEN cannot import from "${scheme}:". Use a relative path, or a file, http or https URL.` };
    }
    if (isRemote(importer)) return { fault: 'A fetched file may not import a local one. Use a relative path.' };
    return { key: relativeKey(root, decodeURIComponent(new URL(uri).pathname)) };
  } catch {
    return { fault: `"${uri}" is not a valid URL. Correct it.` };
  }
}
