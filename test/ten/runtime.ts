import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { execaSync } from 'execa';

/**
 * A folder with a built runtime, laid out as in an installed app: `ten_packages/system` and `ten_packages/addon_loader`.
 * Its `bin` holds `main`, the Go program of TEN's agent examples, and may hold `api`, the agent server, and `tman`.
 */
export const runtime = process.env.TEN_RUNTIME && path.resolve(process.env.TEN_RUNTIME);

/** TEN finds an app from where its library lies, so each app needs files of its own and not links to them. */
function copyFast(from: string, to: string) {
  mkdirSync(to, { recursive: true });
  if (execaSync('cp', ['-al', `${from}/.`, to], { reject: false }).failed) cpSync(from, to, { recursive: true });
}

/** Leaves an app as `tman install` and its build do, with `bin/main` and its `path` dependencies linked. */
export function installRuntime(app: string) {
  if (!runtime) throw new Error("Set TEN_RUNTIME to a folder with TEN's built runtime.");
  copyFast(path.join(runtime, 'ten_packages'), path.join(app, 'ten_packages'));
  cpSync(path.join(runtime, 'bin/main'), path.join(app, 'bin/main'));
  const extensions = path.join(app, 'ten_packages/extension');
  mkdirSync(extensions, { recursive: true });
  const { PATCHBAY_TEN_AI_BASE: aiBase } = process.env;
  if (aiBase) symlinkSync(path.resolve(aiBase), path.join(app, 'ten_packages/system/ten_ai_base'));

  const file = path.join(app, 'manifest.json');
  const manifest = JSON.parse(readFileSync(file, 'utf8'));
  for (const { path: relative } of manifest.dependencies ?? []) {
    const folder = relative && path.resolve(app, relative);
    if (folder && existsSync(folder)) symlinkSync(folder, path.join(extensions, path.basename(folder)));
  }
  if (!manifest.scripts?.start) writeFileSync(file, JSON.stringify({ ...manifest, scripts: { start: 'bin/main' } }));
  // This is what `npm install` makes of a Node.js addon's `file:` dependency, for all of them at once.
  mkdirSync(path.join(extensions, '../node_modules'), { recursive: true });
  symlinkSync('../system/ten_runtime_nodejs', path.join(extensions, '../node_modules/ten-runtime-nodejs'));
}

/** The variables with which the runtime embeds the tests' Python, and finds its packages. */
export function runtimeVariables(): Record<string, string> {
  const script = [
    'import json, sysconfig as s, os',
    'print(json.dumps([os.path.join(s.get_config_var("LIBDIR"), s.get_config_var("LDLIBRARY")), s.get_path("purelib")]))',
  ].join('\n');
  const python = process.env.PATCHBAY_PYTHON ?? 'python3';
  const [library, packages] = JSON.parse(execaSync(python, ['-c', script]).stdout);
  const aiBase = process.env.PATCHBAY_TEN_AI_BASE;
  return {
    TEN_PYTHON_LIB_PATH: library,
    PYTHONPATH: [packages, aiBase && path.resolve(aiBase, 'interface')].filter(Boolean).join(path.delimiter),
    NODE_PATH: 'ten_packages/system/ten_runtime_nodejs/lib',
    // The addons lie in a checkout, into which nothing is written.
    PYTHONPYCACHEPREFIX: path.join(tmpdir(), 'patchbay-test-pycache'),
  };
}
