import { UserError } from '../../model/errors';
import { baseName, joinKey, MANIFEST } from '../../model/file-key';
import { asString } from '../../model/json';
import type { Draft } from '../draft';
import { objectsIn } from '../flows';
import type { EditOf } from '../lookup';

const ROOT = { file: MANIFEST, path: [] };

function isListed(draft: Draft, name: string): boolean {
  const folder = draft.original.addons.get(name)?.folder;
  return objectsIn(draft.value(ROOT), 'dependencies', ROOT).some(({ value }) => {
    const path = asString(value.path);
    if (path === undefined) return value.name === name && value.type === 'extension';
    return joinKey('', path) === folder || baseName(path) === name;
  });
}

/**
 * A bundled addon is listed by name and version, since its path would hold for this machine only. TEN's installer
 * takes a package that is already in the packages folder for such an entry.
 */
function entryFor(draft: Draft, name: string): object | undefined {
  const addon = draft.original.addons.get(name);
  if (addon && ['path', 'nearby', 'library'].includes(addon.origin)) return { path: addon.folder };
  return addon && { type: 'extension', name, version: addon.version ?? '0.1.0' };
}

function list(draft: Draft, name: string): boolean {
  if (isListed(draft, name)) return true;
  const entry = entryFor(draft, name);
  if (entry && draft.text(MANIFEST).trim())
    draft.append({ file: MANIFEST, path: ['dependencies'] }, [JSON.stringify(entry)]);
  return entry !== undefined;
}

/** Adds the dependency on an addon that a node was just given. One that the app already runs unlisted is left so. */
export function followAddon(draft: Draft, name: string): void {
  const { addons, graphs, snapshot } = draft.original;
  if (snapshot.lone) return;
  const isUsed = graphs.some(({ flat }) => flat.nodes.some((node) => node.addon === name));
  if (isUsed && addons.get(name)?.origin !== 'bundled') return;
  if (!list(draft, name)) draft.warn(`The addon "${name}" is not installed, and the manifest does not list it.`);
}

export function addDependency(draft: Draft, { addon }: EditOf<'add-dependency'>): string {
  if (draft.original.snapshot.lone)
    throw new UserError('This property file is open without an app, so it has no manifest.');
  if (!list(draft, addon)) {
    throw new UserError(
      `The addon "${addon}" was not found, so its version is unknown. Install it with "tman install extension ${addon}".`,
    );
  }
  return `Add ${addon} to the dependencies`;
}
