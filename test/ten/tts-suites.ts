// `jiti test/ten/tts-suites.ts OUT [ADDON…]`: runs TEN's TTS addons' own suites through `patchbay test`, each in a
// network namespace that has only loopback, since some tests dial their vendor. Linux only. Logs go to OUT.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { pythonNeeds } from '../../electron/hosts/python/needs';
import { testRequirementsOf } from '../../electron/hosts/python/requirements';
import { hasSuite } from '../../electron/readiness/addon-tests';
import { errorMessage } from '../../shared/model/errors';
import { findPlaceholders } from '../../shared/model/placeholders';
import { repo } from '../files';
import { extensions } from './checkout';

const SUITE_LIMIT_MS = 45 * 60_000;
const LOOPBACK_ONLY = ['unshare', '--map-root-user', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

const [out = '', ...named] = process.argv.slice(2);
if (!out) throw new Error('Name a folder for the logs.');

/** Suites write files beside themselves, and some look six folders up. */
function copyAddon(name: string) {
  const folder = path.resolve(out, 'ai_agents/agents/ten_packages/extension', name);
  rmSync(folder, { recursive: true, force: true });
  cpSync(path.join(extensions, name), folder, { recursive: true });
  const requirements = path.join(folder, 'requirements.txt');
  // Only what the package index serves is installed.
  if (existsSync(requirements))
    writeFileSync(requirements, readFileSync(requirements, 'utf8').replace(/^.*:\/\/.*$/gm, ''));
  return folder;
}

/** An addon's own defaults may name a variable that must be set, though a mocked test never uses its value. */
function placeholderValues(folder: string) {
  const file = path.join(folder, 'property.json');
  const found = findPlaceholders(existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {});
  return Object.fromEntries(
    found.filter(({ fallback }) => fallback === undefined).map(({ variable }) => [variable, 'unused']),
  );
}

async function runSuite(name: string) {
  const folder = copyAddon(name);
  const addon = { name, folder, appFolders: [], extraRequirements: testRequirementsOf(folder) };
  await (await pythonNeeds(addon, process.env)).prepare?.({ onLine: console.error });
  const command = [process.execPath, path.join(repo, 'bin/patchbay.js'), 'test', folder, '--', '-rfEs', '--tb=short'];
  const { all = '', timedOut } = await execa('nice', [...LOOPBACK_ONLY, ...command], {
    env: placeholderValues(folder),
    all: true,
    reject: false,
    timeout: SUITE_LIMIT_MS,
  });
  writeFileSync(path.join(out, `${name}.log`), all);
  return timedOut ? 'did not end' : (all.match(/^=+ (.* in \d.*?) =+$/m)?.[1] ?? all.split('\n').at(-1));
}

mkdirSync(out, { recursive: true });
const withSuites = readdirSync(extensions).filter(
  (name) => /(^|_)tts/.test(name) && hasSuite(path.join(extensions, name)),
);
for (const name of named.length > 0 ? named : withSuites) {
  console.log(`${name}: ${await runSuite(name).catch(errorMessage)}`);
}
