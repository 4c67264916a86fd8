import { existsSync } from 'node:fs';
import path from 'node:path';
import { UserError } from '../../../shared/model/errors';
import { isJsonObject } from '../../../shared/model/json';
import { parseDocument } from '../../../shared/model/json-text/document';
import { createRedactor } from '../../../shared/trace/redact';
import { runAddonTests } from '../../readiness/addon-tests';
import { loadVariables } from '../../workspace/env';
import { loadApp } from '../../workspace/load';
import { EXIT_PROBLEMS, type RegisterCommand } from '../command';

async function testAddon(given: string, pytestArguments: string[]): Promise<void> {
  const manifestFile = path.resolve(given, 'manifest.json');
  if (!existsSync(manifestFile)) throw new UserError(`${given} is not an addon's folder: it has no manifest.json.`);
  const app = await loadApp(given);
  const { root: folder, files } = app.snapshot;
  const source = files['manifest.json'];
  const { value: manifest, errors } = parseDocument(source?.status === 'read' ? source.text : '');
  if (errors.length > 0) throw new UserError(`${manifestFile} is not JSON. "patchbay check ${given}" shows where.`);
  if (!isJsonObject(manifest) || manifest.type !== 'extension' || typeof manifest.name !== 'string') {
    throw new UserError(`${manifestFile} is not an extension's manifest: it needs "type": "extension" and a name.`);
  }

  const variables = await loadVariables(folder);
  const { text } = createRedactor(app, variables);
  const addon = { name: manifest.name, folder, appFolders: [path.resolve(folder, '../../..')] };
  const { passed } = await runAddonTests(addon, variables, {
    pytestArguments,
    onLine: (line) => console.error(text(line)),
    onOutput: (line) => console.log(text(line)),
  });
  if (!passed) process.exitCode = EXIT_PROBLEMS;
}

export const register: RegisterCommand = (program) => {
  program
    .command('test')
    .description("Run an addon's own pytest suite on Patchbay's host")
    .argument('<ADDON_DIR>', "the addon's folder")
    .argument('[PYTEST_ARGS...]', 'passed on to pytest, after --')
    .action(testAddon);
};
