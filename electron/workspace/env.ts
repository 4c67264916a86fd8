import path from 'node:path';
import { UserError } from '../../shared/model/errors';
import { isSecretKey } from '../../shared/model/secrets';
import type { AppSnapshot } from '../../shared/model/snapshot';
import type { Variables } from '../../shared/model/variables';
import { bytesOf, causeOf, statOf } from './disk';
import { decodeLeniently, decodeText } from './encoding';
import { parseEnv, spellValue, withAssignment } from './env-text';
import { writeTexts } from './save';
import { withFilesLocked } from './save-journal';

/** Finds the nearest `.env` at or above the folder. A virtual environment of that name is no such file. */
export function findEnvFile(folder: string): string | undefined {
  const file = path.join(folder, '.env');
  if (statOf(file)?.isFile()) return file;
  return path.dirname(folder) === folder ? undefined : findEnvFile(path.dirname(folder));
}

function readBytes(file: string | undefined): Uint8Array {
  try {
    return (file && bytesOf(file)) || new Uint8Array();
  } catch (error) {
    throw new UserError(`Cannot read ${file}: ${causeOf(error)}.`);
  }
}

/** Gives the environment with the nearest `.env` under it. */
export async function loadVariables(root: string): Promise<Variables> {
  const file = findEnvFile(path.resolve(root));
  // A comment in a legacy code page does no harm, but a value in one would reach the extension garbled.
  const values = parseEnv(decodeLeniently(readBytes(file)), process.env);
  const garbled = Object.keys(values).find((name) => values[name]?.includes('\ufffd'));
  if (garbled) throw new UserError(`The value of ${garbled} in ${file} is not UTF-8 text. Save the file as UTF-8.`);
  return underEnvironment(values);
}

/** A shell that has sourced a `.env` full of blanks must not hide a key that is pasted into that file afterwards. */
function underEnvironment(values: Record<string, string>): Variables {
  const filled = Object.entries(process.env).filter(
    ([name, value]) => value !== '' || !isSecretKey(name) || !values[name],
  );
  return { ...values, ...Object.fromEntries(filled) };
}

/** Lists the names that `loadVariables` would give. A `.env` that cannot be read does not keep an app from opening. */
export function variableNames(envFile: string | undefined): Pick<AppSnapshot, 'variables' | 'blankVariables'> {
  let values: Variables = process.env;
  try {
    values = underEnvironment(parseEnv(decodeLeniently(readBytes(envFile)), process.env));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  const variables = Object.keys(values).sort();
  return { variables, blankVariables: variables.filter((name) => !values[name]?.trim()) };
}

/** Changes that one value and nothing else in the file. Returns the file. */
export function writeVariable(root: string, name: string, value: string): string {
  if (!/^[A-Za-z_]\w*$/.test(name)) {
    throw new UserError('A variable name takes letters, digits and underscores, and does not start with a digit.');
  }
  const spelling = spellValue(value);
  if (spelling === undefined) {
    throw new UserError(`This value cannot be quoted safely in a .env file. Set ${name} in the environment instead.`);
  }
  const file = findEnvFile(root) ?? path.join(root, '.env');
  withFilesLocked(root, [file], () => {
    const text = withAssignment(decodeText(readBytes(file), file).text, name, spelling);
    if (parseEnv(text)[name] !== value) {
      throw new UserError(`Cannot set ${name}, because ${file} has a quote that is not closed. Mend the file first.`);
    }
    writeTexts(root, [{ file, text, newMode: 0o600 }]);
  });
  return file;
}
