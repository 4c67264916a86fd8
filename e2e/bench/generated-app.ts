import { writeFiles } from '../../test/files';

export interface Drawing {
  nodes: { id: string; x: number; y: number }[];
  edges: { from: string; to: string; kind: 'data' | 'cmd' }[];
}

const ROWS = 32;
const PITCH = { x: 320, y: 160 };
const ADDONS = 10;
const MESSAGES = { data: 'text', cmd: 'flush' };

export function nodeName(column: number, row: number): string {
  return `node_${column * ROWS + row}`;
}

/** Generates columns of nodes, each of which sends to two nodes of the next column. */
export function generateDrawing(count: number): Drawing {
  const drawing: Drawing = { nodes: [], edges: [] };
  for (let index = 0; index < count; index++) {
    const [column, row] = [Math.floor(index / ROWS), index % ROWS];
    const from = nodeName(column, row);
    drawing.nodes.push({ id: from, x: column * PITCH.x, y: row * PITCH.y });
    const targets = [
      ['data', row],
      ['cmd', row + 1 < ROWS ? row + 1 : row - 1],
    ] as const;
    for (const [kind, to] of targets) {
      if ((column + 1) * ROWS + to < count) drawing.edges.push({ from, to: nodeName(column + 1, to), kind });
    }
  }
  return drawing;
}

/** These are on the screen at first. They have a setting of the wrong type, as has every hundredth node. */
export const FAULTY_NODES = [0, 1, 2, 3].flatMap((row) => [2, 1, 0].map((column) => nodeName(column, row)));

function addonFiles(name: string): [string, object][] {
  const fields = { properties: { text: { type: 'string' }, final: { type: 'bool' } }, required: ['text'] };
  const [data, cmd] = [[{ name: MESSAGES.data, property: fields }], [{ name: MESSAGES.cmd }]];
  const property = { properties: { label: { type: 'string' }, limit: { type: 'int32' } } };
  const api = { property, data_in: data, data_out: data, cmd_in: cmd, cmd_out: cmd };
  return [
    [`ten_packages/extension/${name}/manifest.json`, { type: 'extension', name, version: '1.0.0', api }],
    [`ten_packages/extension/${name}/property.json`, { label: '', limit: 1 }],
  ];
}

/** Writes the drawing as an app whose addons declare their settings and messages, so that every check has work. */
export function writeGeneratedApp({ nodes, edges }: Drawing, { positions }: { positions: boolean }): string {
  const addons = Array.from({ length: ADDONS }, (_, index) => `stage_${index}`);
  const connections = new Map<string, object>();
  for (const { from, to, kind } of edges) {
    const flow = { name: MESSAGES[kind], dest: [{ extension: to }] };
    connections.set(from, { extension: from, ...connections.get(from), [kind]: [flow] });
  }
  const graph = {
    nodes: nodes.map(({ id }, index) => ({
      type: 'extension',
      name: id,
      addon: addons[index % ADDONS],
      extension_group: 'default',
      property: { label: `Step ${index}`, limit: FAULTY_NODES.includes(id) || index % 100 === 99 ? 'many' : index },
    })),
    connections: [...connections.values()],
  };
  const dependencies = addons.map((name) => ({ type: 'extension', name, version: '1.0.0' }));
  const layout = { version: 1, graphs: { main: Object.fromEntries(nodes.map(({ id, x, y }) => [id, { x, y }])) } };
  return writeFiles({
    'manifest.json': { type: 'app', name: 'generated', version: '1.0.0', dependencies },
    'property.json': { ten: { predefined_graphs: [{ name: 'main', auto_start: true, graph }] } },
    ...Object.fromEntries(addons.flatMap(addonFiles)),
    ...(positions && { '.patchbay/layout.json': layout }),
  });
}
