// `jiti build/python-tools.ts [lint | types | test]`: ruff and mypy, mypy alone, or the tests of our ten_runtime.
import path from 'node:path';
import { execa } from 'execa';
import { prepareEnvironment } from '../electron/hosts/python/environments';
import { findPython, noPythonMessage } from '../electron/hosts/python/interpreter';

const TOOLS = ['ruff==0.17.8', 'mypy==2.5.0', 'pytest==9.2.0'];
const TASKS: Record<string, string[][]> = {
  lint: [['ruff', 'check', '.'], ['ruff', 'format', '--check', '.'], ['mypy']],
  types: [['mypy']],
  test: [['pytest', '-q']],
};
const root = path.resolve(import.meta.dirname, '..');

/** An interpreter that has the pinned tools. They are installed under `.cache` when they are missing. */
export async function toolsPython(): Promise<string> {
  const python = await findPython({});
  if (!python) throw new Error(noPythonMessage({}));
  const home = process.env.PATCHBAY_HOME;
  process.env.PATCHBAY_HOME = path.join(root, '.cache/python-tools', TOOLS.join('_').replaceAll('==', '-'));
  try {
    return await prepareEnvironment(python, TOOLS, 'the Python checks', { onLine: console.error });
  } finally {
    if (home === undefined) delete process.env.PATCHBAY_HOME;
    else process.env.PATCHBAY_HOME = home;
  }
}

async function runTask(name: string): Promise<void> {
  const commands = TASKS[name];
  if (!commands) throw new Error(`Name one of ${Object.keys(TASKS).join(', ')}.`);
  const python = await toolsPython();
  for (const command of commands) {
    const { failed } = await execa(python, ['-m', ...command], { cwd: root, stdio: 'inherit', reject: false });
    if (failed) process.exitCode = 1;
  }
}

if (path.basename(process.argv[1] ?? '') === 'python-tools.ts') await runTask(process.argv[2] ?? '');
