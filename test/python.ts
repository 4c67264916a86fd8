import { strToU8, zipSync } from 'fflate';
import { writeFiles } from './files';

interface AddonOptions {
  /** The body of its `AsyncExtension`. */
  body?: string;
  /** What comes before the class. */
  head?: string;
  parent?: string;
  files?: Record<string, unknown>;
}

/** The files of a Python addon inside an app. */
export function pythonAddonFiles(
  name: string,
  { body = '    pass', head = '', parent = 'AsyncExtension', files }: AddonOptions = {},
) {
  const own = {
    'manifest.json': { type: 'extension', name, version: '0.1.0' },
    '__init__.py': 'from . import addon\n',
    'addon.py': `from ten_runtime import Addon, register_addon_as_extension

@register_addon_as_extension("${name}")
class TheAddon(Addon):
    def on_create_instance(self, ten_env, name, context):
        from .extension import TheExtension
        ten_env.on_create_instance_done(TheExtension(name), context)
`,
    'extension.py': `from ten_runtime import *\n${head}\n\nclass TheExtension(${parent}):\n${body}\n`,
    ...files,
  };
  return Object.fromEntries(
    Object.entries(own).map(([file, content]) => [`ten_packages/extension/${name}/${file}`, content]),
  );
}

/** An app whose graph `main` has these nodes. */
export function writePythonApp(
  files: Record<string, unknown>,
  nodes: Record<string, { addon: string; property?: object }> = {},
) {
  const graph = { nodes: Object.entries(nodes).map(([name, node]) => ({ type: 'extension', name, ...node })) };
  return writeFiles({
    'manifest.json': { type: 'app', name: 'python_app', version: '0.1.0' },
    'property.json': { ten: { predefined_graphs: [{ name: 'main', auto_start: true, graph }] } },
    ...files,
  });
}

/** A package that stands where TEN's `ten_ai_base` would. Its `AsyncVoiceExtension` has these methods. */
export function writeAiBase(version: string, methods: string[] = []) {
  const defined = methods.map((name) => `    async def ${name}(self): ...\n`).join('');
  return writeFiles({
    'manifest.json': { type: 'system', name: 'ten_ai_base', version },
    'interface/ten_ai_base/__init__.py': '',
    'interface/ten_ai_base/voice.py': `from ten_runtime import AsyncExtension\n\nclass AsyncVoiceExtension(AsyncExtension):\n    pass\n${defined}`,
  });
}

/** The variables that make pip and uv install only these wheels, such as `tiny==1.0`, whose module has a `VERSION`. */
export function localPackageIndex(...pins: string[]) {
  const wheels = pins.map((pin) => {
    const [name, version] = pin.split('==');
    const info = `${name}-${version}.dist-info`;
    const content = {
      [`${name}.py`]: strToU8(`VERSION = "${version}"\n`),
      [`${info}/METADATA`]: strToU8(`Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`),
      [`${info}/WHEEL`]: strToU8('Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n'),
      [`${info}/RECORD`]: strToU8(''),
    };
    return [`${name}-${version}-py3-none-any.whl`, zipSync(content)];
  });
  const folder = writeFiles(Object.fromEntries(wheels));
  return { PIP_NO_INDEX: '1', PIP_FIND_LINKS: folder, UV_OFFLINE: '1', UV_FIND_LINKS: folder };
}

/** For a process that must not take over the settings of the person who runs the tests. */
export const NO_PYTHON_SETTINGS = { PATCHBAY_PYTHON: '', PATCHBAY_TEN_AI_BASE: '' };
