import { existsSync } from 'node:fs';
import path from 'node:path';
import type { ScenarioFile } from '../../shared/contract/trials';
import { UserError } from '../../shared/model/errors';
import { parseScenario } from '../../shared/trials/scenario';
import { readAppFile } from '../workspace/app-file';
import { namesIn } from '../workspace/disk';
import { writeTexts } from '../workspace/save';

export const TRIALS_FOLDER = 'trials';
const ENDING = '.scenario.json';

export function listScenarios(root: string): ScenarioFile[] {
  return namesIn(path.join(root, TRIALS_FOLDER))
    .filter((name) => name.toLowerCase().endsWith(ENDING) && !name.startsWith('.'))
    .map((name) => {
      const file = `${TRIALS_FOLDER}/${name}`;
      const source = readAppFile(root, file);
      if (source.status === 'read') return { file, text: source.text };
      return { file, text: '', unreadable: `${file}: ${'reason' in source ? source.reason : 'The file is missing.'}` };
    });
}

function freeFile(root: string, name: string): string {
  const stem =
    name
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'scenario';
  for (let count = 1; ; count++) {
    const file = `${TRIALS_FOLDER}/${stem}${count > 1 ? `-${count}` : ''}${ENDING}`;
    if (!existsSync(path.join(root, file))) return file;
  }
}

/** Writes only a valid scenario, and only over one that exists or to a new file. */
export function saveScenario(root: string, text: string, existing?: string): string {
  if (existing && !listScenarios(root).some(({ file }) => file === existing)) {
    throw new UserError(`${existing} is not one of this app's scenarios.`);
  }
  const { name } = parseScenario(existing ?? 'The scenario', text);
  const file = existing ?? freeFile(root, name);
  writeTexts(root, [{ file: path.join(root, file), text }]);
  return file;
}
