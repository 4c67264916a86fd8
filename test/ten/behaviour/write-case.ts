import { readFileSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder, writeFiles } from '../../files';

export interface Probe {
  language?: 'python' | 'sync python' | 'node';
  api?: object;
  /** A string is JSON, for the numbers that an object cannot spell. The same goes for `property` and the wires. */
  defaults?: object | string;
  property?: object | string;
  /** One step a line, followed by ` → ` and what it gives, unless that is nothing. */
  steps?: string;
  /** These steps run in `on_configure`. */
  configure?: string;
}

export interface Case {
  nodes: Record<string, Probe>;
  wires?: (object | string)[];
  singleton?: boolean;
}

const ARROW = ' → ';
const SOURCES = {
  python: readFileSync(path.join(import.meta.dirname, 'probe.py')),
  node: readFileSync(path.join(import.meta.dirname, 'probe.js')),
};

const linesOf = (steps = '') =>
  steps
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
const codeOf = (line: string) => line.split(ARROW)[0]!;
const asJson = (value: object | string = {}) => (typeof value === 'string' ? value : JSON.stringify(value));

/** The steps of a node, each with what TEN was seen to do. */
export const recorded = ({ configure, steps }: Probe) => [...linesOf(configure), ...linesOf(steps)];

function addonFiles(name: string, probe: Probe, notes: string) {
  const { language = 'python', api = {} } = probe;
  const [configure, steps] = [probe.configure, probe.steps].map((lines) => linesOf(lines).map(codeOf));
  const binding = { type: 'system', name: `ten_runtime_${language === 'node' ? 'nodejs' : 'python'}`, version: '0.11' };
  const files = {
    'manifest.json': { type: 'extension', name: `probe_${name}`, version: '1.0.0', dependencies: [binding], api },
    'property.json': asJson(probe.defaults),
    'script.json': { name, notes, configure, steps, sync: language === 'sync python' },
    ...(language === 'node'
      ? { 'package.json': { type: 'module', main: 'build/index.js' }, 'build/index.js': SOURCES.node }
      : { '__init__.py': 'from . import addon\n', 'addon.py': SOURCES.python }),
    notes: '',
  };
  return Object.entries(files).map(([file, content]) => [`ten_packages/extension/probe_${name}/${file}`, content]);
}

/** Writes an app that runs on the embedded runner as it is, and on TEN's runtime once that is installed in it. */
export function writeCase({ nodes, wires = [], singleton = false }: Case) {
  const app = scratchFolder();
  const notesOf = (name: string) => path.join(app, `ten_packages/extension/probe_${name}/notes`);
  const written = Object.entries(nodes).map(
    ([name, { property }]) =>
      `{"type": "extension", "name": "${name}", "addon": "probe_${name}", "extension_group": "${name}", "property": ${asJson(property)}}`,
  );
  const graph = `{"nodes": [${written}], "connections": [${wires.map(asJson)}]}`;
  const emitter = { type: 'console', config: { stream: 'stdout' } };
  const log = asJson({ handlers: [{ matchers: [{ level: 'warn' }], formatter: { type: 'plain' }, emitter }] });
  writeFiles(
    {
      'manifest.json': { type: 'app', name: 'probes', version: '1.0.0' },
      'property.json': `{"ten": {"log": ${log}, "predefined_graphs": [{"name": "main", "auto_start": true, "singleton": ${singleton}, "graph": ${graph}}]}}`,
      ...Object.fromEntries(Object.entries(nodes).flatMap(([name, probe]) => addonFiles(name, probe, notesOf(name)))),
    },
    app,
  );

  /** The steps that a node has finished so far, in the form of `recorded`. */
  function seen(name: string) {
    const steps = recorded(nodes[name]!).map(codeOf);
    return linesOf(readFileSync(notesOf(name), 'utf8')).map((line, index) => {
      const value = JSON.parse(line);
      return value === 'None' || value === 'undefined' ? steps[index] : `${steps[index]}${ARROW}${value}`;
    });
  }
  const everyNode = (lines: (name: string) => unknown[]) => Object.keys(nodes).flatMap(lines);
  const expected = everyNode((name) => recorded(nodes[name]!));
  return { app, seen, expected, seenByAll: () => everyNode(seen) };
}
