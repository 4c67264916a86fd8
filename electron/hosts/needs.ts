import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Lack } from '../../shared/contract/readiness';
import type { Addon, App } from '../../shared/model/app';
import { errorMessage } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { listsModels } from './models/model-list';
import { findEntry } from './node/compile';
import { installNodePackages, missingNodePackages } from './node/packages';
import { type PythonNeeds, pythonAddon, pythonNeeds } from './python/needs';
import { importsOf, reachableCode } from './python/source';

/** The names that TEN's Python binding had before `ten_runtime`. */
const OLD_BINDING = /^(ten|rte|rte_runtime_python|nyra)(\.|$)/;

function whyPythonCannotLoad(name: string, folder: string): Lack | undefined {
  if (!existsSync(path.join(folder, '__init__.py'))) {
    return { what: 'addon', message: `${name} has no code to run: its folder has no __init__.py.` };
  }
  const code = reachableCode(folder).join('\n');
  const old = importsOf(code).find(({ module, always }) => always && OLD_BINDING.test(module));
  if (old) {
    const message = `${name} is written for an older generation of TEN (from ${old.module} import …), which Patchbay can open and edit but not run.`;
    return { what: 'old-api', message };
  }
  if (/register_addon|AddonManager|import_module/.test(code)) return undefined;
  const message = `${name} registers no addon: its code never calls register_addon_as_extension, so TEN's runtime cannot load it either.`;
  return { what: 'unloadable', message };
}

/** Gives what an addon's host lacks, in either language, and how to install it. */
export async function hostNeeds(
  app: App,
  addon: Addon,
  variables: Variables,
): Promise<Pick<PythonNeeds, 'lacks' | 'prepare'>> {
  const folder = path.resolve(app.snapshot.root, addon.folder);
  if (addon.language === 'python') {
    const lack = whyPythonCannotLoad(addon.name, folder);
    return lack ? { lacks: [lack] } : pythonNeeds(pythonAddon(app, addon), variables);
  }
  if (addon.language !== 'nodejs') return { lacks: [] };
  try {
    findEntry(folder);
  } catch (error) {
    return { lacks: [{ what: 'addon', message: errorMessage(error) }] };
  }
  const packages = missingNodePackages(folder, variables);
  // An addon with models gets its packages together with them, once the user has agreed.
  if (packages.length === 0 || listsModels(folder)) return { lacks: [] };
  return {
    lacks: [{ what: 'packages', packages, message: `${addon.name} needs the npm packages ${packages.join(', ')}.` }],
    prepare({ onLine, signal }) {
      onLine(`Installing ${packages.join(', ')} for ${addon.name}`);
      return installNodePackages(folder, { onLine, signal });
    },
  };
}
