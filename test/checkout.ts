import { chmodSync } from 'node:fs';
import path from 'node:path';
import { execaSync } from 'execa';
import { writeFiles } from './files';

export const appManifest = (name: string, dependencies: object[] = []) => ({
  type: 'app',
  name,
  version: '0.1.0',
  dependencies,
});
export const addonManifest = (name: string, api: object = {}) => ({ type: 'extension', name, version: '1.0.0', api });

/** A property file with one graph, from node names and their addons. */
export function propertyOf(
  nodes: Record<string, string>,
  connections: object[] = [],
  settings: Record<string, object> = {},
) {
  const listed = Object.entries(nodes).map(([name, addon]) => ({
    type: 'extension',
    name,
    addon,
    property: settings[name],
  }));
  return { ten: { predefined_graphs: [{ name: 'main', auto_start: true, graph: { nodes: listed, connections } }] } };
}

export const CASCADE = { main_control: 'main_python', tts: 'acme_tts' };
export const REALTIME = { main_control: 'main_python', v2v: 'openai_mllm_python' };

function example(name: string, nodes: Record<string, string>, to: string, message: string) {
  const app = `agents/examples/${name}/tenapp`;
  const controller = `${app}/ten_packages/extension/main_python`;
  return {
    [`${app}/manifest.json`]: appManifest('agent_demo', [{ path: `../../../ten_packages/extension/${nodes[to]}` }]),
    [`${app}/property.json`]: propertyOf(nodes),
    [`${controller}/manifest.json`]: addonManifest('main_python'),
    [`${controller}/addon.py`]: [
      'async def pass_on(env):',
      `    data = Data.create("${message}")`,
      `    data.set_dests([Loc("", "", "${to}")])`,
      '    await env.send_data(data)',
    ].join('\n'),
  };
}

/** A repository that is laid out like TEN's: shared addons, and examples of one name with a controller each. */
export function smallCheckout() {
  return writeFiles({
    'agents/manifest.json': appManifest('agent_demo'),
    'agents/property.json': { ten: { predefined_graphs: [] } },
    'agents/ten_packages/extension/acme_tts/manifest.json': addonManifest('acme_tts', {
      property: { properties: { rate: { type: 'int64' } } },
      data_in: [{ name: 'tts_text_input' }, { name: 'tts_flush' }],
      audio_frame_out: [{ name: 'pcm_frame' }],
    }),
    'agents/ten_packages/extension/bolt_tts/manifest.json': addonManifest('bolt_tts', {
      data_in: [{ name: 'tts_text_input' }],
      audio_frame_out: [{ name: 'pcm_frame' }],
    }),
    'agents/ten_packages/extension/openai_mllm_python/manifest.json': addonManifest('openai_mllm_python'),
    ...example('cascade', CASCADE, 'tts', 'tts_text_input'),
    ...example('realtime', REALTIME, 'v2v', 'mllm_client_message_item'),
    'agents/examples/cascade/frontend/manifest.json': { name: 'A web page', icons: [] },
    'agents/examples/cascade/frontend/node_modules/x/manifest.json': appManifest('packaged'),
    'tests/broken_app/manifest.json': appManifest('fixture'),
    'tests/broken_app/ten_packages/extension/mock/manifest.json': addonManifest('mock'),
  });
}

/** Makes a folder a Git repository, and gives an address that it can be cloned from. */
export function asRepository(folder: string) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Start']])
    execaSync('git', args, { cwd: folder });
  return `file://${folder}`;
}

/** Like the real one, it rewrites the manifest, and ends well without installing where it has a version or would ask. */
const TMAN = `#!${process.execPath}
const fs = require('node:fs');
const [verb, type, request] = process.argv.slice(2);
const [name, version = '1.0.0'] = request.split('@');
if (verb !== 'install' || type !== 'extension') process.exit(2);
if (name === 'would_overwrite') process.exit(0);
if (!name.startsWith('registry_')) {
  console.error('🔴  Error: Failed to find candidates for ' + name);
  process.exit(1);
}
if (fs.existsSync('ten_packages/extension/' + name)) process.exit(0);
fs.mkdirSync('ten_packages/extension/' + name, { recursive: true });
fs.writeFileSync('ten_packages/extension/' + name + '/manifest.json', JSON.stringify({ type, name, version }));
const manifest = JSON.parse(fs.readFileSync('manifest.json', 'utf8'));
manifest.dependencies = [...(manifest.dependencies ?? []), { type, name, version }];
fs.writeFileSync('manifest.json', JSON.stringify(manifest, null, 2));
`;

/** Gives a PATH that starts with an imitation of tman, whose registry has every name that starts with `registry_`. */
export function pathWithTman() {
  const folder = writeFiles({ tman: TMAN });
  chmodSync(path.join(folder, 'tman'), 0o755);
  return `${folder}${path.delimiter}${process.env.PATH}`;
}
