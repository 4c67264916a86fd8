import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { AppList, FoundApp } from '../../shared/contract/workspace';
import { MANIFEST } from '../../shared/model/file-key';
import { isInside, keyOf, namesIn, realLocation, statOf } from './disk';
import { countGraphs, packageIn } from './package-folder';
import { walk } from './walk';

/** The search runs in the process that also answers the window. */
const FOLDERS_BETWEEN_PAUSES = 200;

/** TEN's examples keep the app in `tenapp`, beside its front end. */
function projectOf(root: string): string {
  return path.basename(root) === 'tenapp' ? path.dirname(root) : root;
}

/** Names each app that shares its name by its folder, with as many folders above it as tell it apart. */
function tellApart(apps: FoundApp[]): FoundApp[] {
  let named = apps;
  const deepest = Math.max(0, ...apps.map((app) => app.path.split(path.sep).length));
  for (let steps = 1; steps <= deepest; steps++) {
    const counts = new Map<string, number>();
    for (const { name } of named) counts.set(name, (counts.get(name) ?? 0) + 1);
    if (counts.size === named.length) break;
    // A project that is an app and has a `tenapp` as well differs from it in nothing else.
    const folderOf = ({ path: root }: FoundApp): string =>
      apps.some((other) => other.path === projectOf(root)) ? root : projectOf(root);
    named = named.map((app) =>
      counts.get(app.name) === 1 ? app : { ...app, name: folderOf(app).split(path.sep).slice(-steps).join('/') },
    );
  }
  return named;
}

/** Lists the apps in and below a folder, with those of test suites last. */
export async function findApps(start: string): Promise<AppList> {
  const folder = realLocation(start);
  const found = new Map<string, FoundApp>();
  const visits = walk(folder, (name) => !/^(ten|nyra)_packages$/.test(name));
  let step = visits.next();
  for (let count = 1; !step.done; step = visits.next(), count++) {
    if (count % FOLDERS_BETWEEN_PAUSES === 0) await setImmediate();
    const { names, inTests } = step.value;
    const { type, name } = names.includes(MANIFEST) ? packageIn(step.value.folder) : {};
    if (type !== 'app') continue;
    const root = realLocation(step.value.folder);
    if (!found.has(root))
      found.set(root, { path: root, name: name ?? path.basename(projectOf(root)), graphs: countGraphs(root), inTests });
  }
  const all = [...found.values()];
  // TEN's `agents` has a manifest, but only holds the examples and their addons.
  const holdsOthers = (app: FoundApp): boolean =>
    app.graphs === 0 && all.some((other) => other !== app && !other.inTests && isInside(app.path, other.path));
  const listed = all
    .filter((app) => !holdsOthers(app))
    .sort((a, b) => projectOf(a.path).localeCompare(projectOf(b.path), 'en'));
  const own = listed.filter(({ inTests }) => !inTests);
  const apps =
    own.length === 0
      ? tellApart(listed.map((app) => ({ ...app, inTests: false })))
      : [
          ...tellApart(own),
          ...listed.filter(({ inTests }) => inTests).map((app) => ({ ...app, name: keyOf(folder, app.path) })),
        ];
  return { folder, apps, complete: step.value };
}

/** Gives the folder in which to look for an app's neighbours: its repository, or else the folder that holds it. */
export function folderAround(root: string): string {
  for (let above = root; above !== path.dirname(above); above = path.dirname(above)) {
    if (statOf(path.join(above, '.git'))) return above;
  }
  return path.dirname(projectOf(root));
}

/** Gives the name of an example's folder, if another example beside it has the same name in its manifest. */
export function exampleTitle(root: string): string | undefined {
  const project = projectOf(root);
  const examples = path.dirname(project);
  const { name } = packageIn(root);
  if (path.basename(examples) !== 'examples' || name === undefined) return undefined;
  const others = namesIn(examples)
    .flatMap((other) => [path.join(examples, other), path.join(examples, other, 'tenapp')])
    .filter((other) => other !== root);
  return others.some((other) => packageIn(other).name === name) ? path.basename(project) : undefined;
}
