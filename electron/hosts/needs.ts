import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Addon, App } from '../../shared/model/app';
import { errorMessage } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { findEntry } from './node/compile';
import { installNodePackages, missingNodePackages } from './node/packages';
import { type PythonNeeds, pythonAddon, pythonNeeds } from './python/needs';

/** What an addon's host lacks, in either language, and how to install it. */
export async function hostNeeds(
  app: App,
  addon: Addon,
  variables: Variables,
): Promise<Pick<PythonNeeds, 'lacks' | 'prepare'>> {
  const folder = path.resolve(app.snapshot.root, addon.folder);
  if (addon.language === 'python') {
    if (existsSync(path.join(folder, '__init__.py'))) return pythonNeeds(pythonAddon(app, addon), variables);
    return { lacks: [{ what: 'addon', message: `${addon.name} has no code to run: its folder has no __init__.py.` }] };
  }
  if (addon.language !== 'nodejs') return { lacks: [] };
  try {
    findEntry(folder);
  } catch (error) {
    return { lacks: [{ what: 'addon', message: errorMessage(error) }] };
  }
  const packages = missingNodePackages(folder, variables);
  if (packages.length === 0) return { lacks: [] };
  return {
    lacks: [{ what: 'packages', packages, message: `${addon.name} needs the npm packages ${packages.join(', ')}.` }],
    prepare({ onLine, signal }) {
      onLine(`Installing ${packages.join(', ')} for ${addon.name}`);
      return installNodePackages(folder, onLine, signal);
    },
  };
}
