import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Lack } from '../../../shared/contract/readiness';
import type { Addon, App } from '../../../shared/model/app';
import type { Variables } from '../../../shared/model/variables';
import type { Progress } from '../../platform/run-tool';
import { AI_BASE_REPOSITORY, type AiBase, findAiBases } from './ai-base';
import { baseGaps, usesAiBase } from './base-gaps';
import { findEnvironment, prepareEnvironment } from './environments';
import { askPython, findPython, noPythonMessage, type Python } from './interpreter';
import { addonRequirementsOf, packageNames, requirementsOf } from './requirements';
import { importsOf, reachableCode } from './source';

export interface PythonAddon {
  name: string;
  folder: string;
  /** The apps whose installed packages it may use. */
  appFolders: string[];
  /** It needs these besides its own requirements and those of `ten_ai_base`. */
  extraRequirements?: string[];
}

export interface PythonNeeds {
  lacks: Lack[];
  /** The interpreter is absent while Python or the addon's environment is lacking. */
  executable?: string;
  /** The addon's process gets these variables. */
  env: Variables;
  /** This is offered when installing packages would help. */
  prepare?(progress: Progress): Promise<unknown>;
}

export function pythonAddon(app: App, addon: Addon): PythonAddon {
  const { root } = app.snapshot;
  return { name: addon.name, folder: path.resolve(root, addon.folder), appFolders: [root] };
}

export function chooseBase(addon: PythonAddon, variables: Variables): { base?: AiBase; used: boolean; lack?: Lack } {
  const code = reachableCode(addon.folder);
  const bases = findAiBases(addon.appFolders, variables);
  if (!usesAiBase(code)) return { base: bases[0], used: false };
  const fitting = bases.find((base) => baseGaps(code, base).length === 0);
  if (fitting) return { base: fitting, used: true };

  const fixedByVariable = Boolean(variables.PATCHBAY_TEN_AI_BASE);
  const base = bases.at(-1);
  if (base) {
    const message =
      `${['ten_ai_base', base.version].join(' ').trim()} is too old for ${addon.name}, which uses ` +
      `${baseGaps(code, base).join(', ')}. Use a newer revision of ten_ai_base, or another addon.`;
    return { base, used: true, lack: { what: 'newer-ten-ai-base', message, fixedByVariable } };
  }
  const message = fixedByVariable
    ? 'PATCHBAY_TEN_AI_BASE names a folder that has no interface/ten_ai_base/__init__.py.'
    : `${addon.name} needs ten_ai_base. Clone ${AI_BASE_REPOSITORY} and name its folder in PATCHBAY_TEN_AI_BASE.`;
  return { used: true, lack: { what: 'ten-ai-base', message, fixedByVariable } };
}

/** Modules without which the addon cannot even be imported. Requirements often list more than is used. */
async function missingModules(python: Python, packages: string[], env: Variables, apps: string[]): Promise<string[]> {
  const modules = packages.flatMap((folder) => {
    const code = reachableCode(folder, ({ always }) => always).join('\n');
    // Code that changes the path may find what we cannot.
    return code.includes('sys.path') ? [] : importsOf(code).filter(({ always }) => always);
  });
  const wanted = [...new Set(modules.map(({ module }) => module.split('.')[0] ?? ''))].filter(
    (name) => /^(?!ten_(runtime|ai_base|packages)$)\w+$/.test(name) && !apps.some((app) => holdsModule(app, name)),
  );
  const script = `import importlib.util as u, json; print(json.dumps([m for m in ${JSON.stringify(wanted)} if not u.find_spec(m)]))`;
  const missing = await askPython([python.executable], script, { PYTHONPATH: env.PYTHONPATH });
  return Array.isArray(missing) ? missing : [];
}

function holdsModule(folder: string, name: string): boolean {
  return [name, `${name}.py`].some((entry) => existsSync(path.join(folder, entry)));
}

/** Gives what a Python addon would run with, and what it lacks. None of its code is run to find out. */
export async function pythonNeeds(addon: PythonAddon, variables: Variables): Promise<PythonNeeds> {
  const { base, used, lack } = chooseBase(addon, variables);
  const lacks = lack ? [lack] : [];
  const env = {
    ...variables,
    PYTHONPATH: [base?.importFolder, variables.PYTHONPATH].filter(Boolean).join(path.delimiter) || undefined,
    PYTHONDONTWRITEBYTECODE: '1',
    PYTHONUNBUFFERED: '1',
    PYTHONUTF8: '1',
  };
  const python = await findPython(variables);
  if (!python) return { env, lacks: [{ what: 'python', message: noPythonMessage(variables) }, ...lacks] };
  const usedBase = used ? base : undefined;

  if (variables.PATCHBAY_PYTHON) {
    const folders = [addon.folder, ...(usedBase ? [path.join(usedBase.importFolder, 'ten_ai_base')] : [])];
    const packages = await missingModules(python, folders, variables, addon.appFolders);
    const message = `The Python that PATCHBAY_PYTHON names cannot import ${packages.join(', ')}. Install the requirements of ${addon.name} there, or unset it.`;
    if (packages.length > 0) lacks.push({ what: 'packages', packages, message, fixedByVariable: true });
    return { env, lacks, executable: python.executable };
  }

  const own = addonRequirementsOf(addon.folder);
  const requirements = [
    ...new Set([...own, ...(usedBase ? requirementsOf(usedBase.folder) : []), ...(addon.extraRequirements ?? [])]),
  ];
  const environment = findEnvironment(python, requirements);
  if ('executable' in environment) return { env, lacks, ...environment };
  const packages = packageNames(environment.missing);
  lacks.push({
    what: 'packages',
    packages,
    message: `${addon.name} needs the Python packages ${packages.join(', ')}.`,
  });
  return { env, lacks, prepare: (progress) => prepareEnvironment(python, requirements, addon.name, progress) };
}
