import path from 'node:path';
import type { SuiteResult } from '../../shared/contract/readiness';
import { UserError } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { askPython, RUNTIME_FOLDER } from '../hosts/python/interpreter';
import { type PythonAddon, pythonNeeds } from '../hosts/python/needs';
import { testRequirementsOf } from '../hosts/python/requirements';
import { pythonFiles } from '../hosts/python/source';
import { type Progress, runTool } from '../platform/run-tool';

export interface SuiteOptions extends Progress {
  /** Gets pytest's output. `onLine` gets what comes before it. */
  onOutput(line: string): void;
  pytestArguments?: string[];
}

const SUMMARY = /^=* ?((?:\d+ \w+|no tests ran).* in \d.*?) ?=*$/;

export function hasSuite(folder: string): boolean {
  return pythonFiles(path.join(folder, 'tests')).some((file) => /^test_|_test\.py$/.test(path.basename(file)));
}

/** Runs an addon's own pytest suite on our `ten_runtime`, having installed what it needs. */
export async function runAddonTests(
  tested: PythonAddon,
  variables: Variables,
  options: SuiteOptions,
): Promise<SuiteResult> {
  const { name, folder } = tested;
  if (!hasSuite(folder)) {
    throw new UserError(`${name} has no pytest suite: there is no test_*.py in ${path.join(folder, 'tests')}.`);
  }
  const addon = {
    ...tested,
    // The second is where `tman install --standalone` puts an addon's dependencies.
    appFolders: [...tested.appFolders, path.join(folder, '.ten/app')],
    extraRequirements: testRequirementsOf(folder),
  };
  const before = await pythonNeeds(addon, variables);
  const hopeless = before.lacks.find(({ what }) => what === 'python' || what === 'ten-ai-base');
  if (hopeless) throw new UserError(hopeless.message);
  await before.prepare?.(options);

  const { executable = '', env, lacks } = before.prepare ? await pythonNeeds(addon, variables) : before;
  // Suites often replace a vendor's package with a mock, so they may pass all the same.
  for (const { message } of lacks) options.onLine(`Warning: ${message}`);
  if (variables.PATCHBAY_PYTHON && !(await askPython([executable], 'import pytest; print("true")'))) {
    throw new UserError(
      'The Python that PATCHBAY_PYTHON names has no pytest. Install it there, or unset the variable.',
    );
  }
  const given = options.pytestArguments ?? [];
  const targets = given.some((argument) => /^(\.[\\/])?tests\b/.test(argument)) ? [] : ['tests'];
  const command = [executable, path.join(RUNTIME_FOLDER, 'run_tests.py'), name, ...targets, ...given];
  const { ok, tail, ending } = await runTool(command, { ...options, onLine: options.onOutput, cwd: folder, env });
  const summary = tail.map((line) => line.match(SUMMARY)?.[1]).findLast(Boolean);
  return { passed: ok, summary: summary ?? `pytest ${ending}` };
}
