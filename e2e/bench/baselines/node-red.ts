import { existsSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { repo, writeFiles } from '../../../test/files';
import type { Drawing } from '../generated-app';
import { startServer } from '../server';

const FOLDER = path.join(repo, '.cache/node-red');
const PROGRAM = path.join(FOLDER, 'node_modules/node-red/red.js');
const MARGIN = { x: 120, y: 60 };

const SETTINGS = {
  uiHost: '127.0.0.1',
  uiPort: 0,
  flowFile: 'flows.json',
  credentialSecret: false,
  telemetry: { enabled: false, updateNotification: false },
  diagnostics: { enabled: false },
  externalModules: { autoInstall: false, palette: { allowInstall: false }, modules: { allowInstall: false } },
  editorTheme: { tours: false, palette: { catalogues: [] }, projects: { enabled: false } },
};

export const NODE_RED_DRAWN = ['.red-ui-flow-node-group', '.red-ui-flow-link'];

async function install(): Promise<void> {
  console.error(`  Installing Node-RED 4.1 into ${FOLDER}`);
  writeFiles({ 'package.json': { private: true } }, FOLDER);
  await execa('npm', ['install', '--prefix', FOLDER, '--ignore-scripts', '--no-audit', '--no-fund', 'node-red@4.1']);
}

/** Serves the drawing as one flow. Positions are scaled by `zoom`, so that as many nodes fit the screen as in Patchbay. */
export async function serveNodeRed({ nodes, edges }: Drawing, zoom: number): Promise<string> {
  if (!existsSync(PROGRAM)) await install();
  const flow = nodes.map(({ id, x, y }) => ({
    id,
    z: 'main',
    type: 'change',
    name: id,
    rules: [],
    x: MARGIN.x + x * zoom,
    y: MARGIN.y + y * zoom,
    wires: [edges.filter(({ from }) => from === id).map(({ to }) => to)],
  }));
  const home = writeFiles({
    'flows.json': [{ id: 'main', type: 'tab', label: 'main' }, ...flow],
    'settings.js': `module.exports = ${JSON.stringify(SETTINGS)};`,
  });
  const args = [PROGRAM, '--userDir', home, '--settings', path.join(home, 'settings.js'), '--no-telemetry'];
  return (await startServer(args)).url;
}
