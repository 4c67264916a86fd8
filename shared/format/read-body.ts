import { createResolver } from '../graph/endpoints';
import { type Flattened, Flattener } from '../graph/flatten';
import type { Addon, GraphBody, GraphNode, Place } from '../model/app';
import { MANIFEST, resolveImport } from '../model/file-key';
import { valueIn, whyUnusable } from '../model/files';
import { asObject, itemsOf, type JsonObject, valueAt } from '../model/json';
import { MAX_FLAT_EDGES, MAX_FLAT_NODES, MAX_NESTING } from '../model/limits';
import { inside, type Report, wholeFile } from '../model/report';
import type { FileKey } from '../model/snapshot';
import { readExposed } from './read-exposed';
import { readNodes } from './read-nodes';
import { readWires } from './read-wires';
import { importFile, type Reader } from './reader';
import { formatLimit, TooLarge } from './size-budget';

export function emptyBody(place: Place): Flattened {
  const body = { place, nodes: [], edges: [], exposedMessages: [], exposedProperties: [] };
  return { body, nodes: [], edges: [], ports: new Map(), settings: new Map() };
}

/** Reads and flattens the bodies of one graph. A subgraph file is read once, however often it is used. */
export class BodyReader {
  private readonly subgraphFiles = new Map<FileKey, Flattened>();
  private readonly open: FileKey[] = [];

  constructor(
    private readonly reader: Reader,
    private readonly addons: ReadonlyMap<string, Addon>,
    private readonly report: Report,
  ) {}

  /** Follows the body's own `import_uri`, if it has one. */
  readRoot(value: JsonObject, place: Place): Flattened {
    try {
      const uriKey = ['import_uri', 'source_uri'].find((key) => typeof value[key] === 'string');
      if (!uriKey) return this.read(value, place, true);
      const uriPlace = inside(place, uriKey);
      const content = ['nodes', 'connections', 'exposed_messages', 'exposed_properties'].find((key) => key in value);
      if (content) {
        const message = `A graph cannot have both "${uriKey}" and "${content}". Move the content into the imported file, or remove the import.`;
        this.report('import-exclusive', uriPlace, message, { atKey: true });
      }
      const imported = this.load(String(value[uriKey]), MANIFEST, uriPlace);
      if (!imported) return content ? this.read(value, place, true) : emptyBody(place);
      return this.read(imported.value, wholeFile(imported.key), true);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.report('limit', place, error.message);
      return emptyBody(place);
    }
  }

  private load(
    uri: string,
    importer: FileKey,
    place: Place,
    node?: string,
  ): { key: FileKey; value: JsonObject } | undefined {
    const { snapshot } = this.reader;
    const found = resolveImport(snapshot.root, importer, uri);
    if ('fault' in found) {
      this.report('import-uri', place, found.fault, { node });
      return undefined;
    }
    const { key } = found;
    if (this.open.includes(key)) {
      const cycle = [...this.open.slice(this.open.indexOf(key)), key].join(' → ');
      this.report('import-uri', place, `These imports form a cycle: ${cycle}. Remove one of them.`, { node });
      return undefined;
    }
    const file = importFile(this.reader, key, 'graph');
    const value = asObject(valueIn(snapshot, key));
    if (value) return { key, value };
    if (file?.status === 'needs-consent') {
      const message = `${key} has not been fetched, so its nodes are unknown. Allow the import to fetch it.`;
      this.report('import-not-fetched', place, message, { node });
    } else if (file) {
      const advice = uri.startsWith('${app_base_dir}')
        ? 'TEN fills in ${app_base_dir} for interfaces only, so use a relative path.'
        : 'Correct the path or the file.';
      this.report('import-uri', place, `The graph file ${key} ${whyUnusable(snapshot, key)}. ${advice}`, { node });
    }
    return undefined;
  }

  private read(value: JsonObject, place: Place, isRoot: boolean): Flattened {
    const { report, addons } = this;
    const { generation, budget } = this.reader;
    if (this.open.push(place.file) > MAX_NESTING) throw new TooLarge(`Subgraphs nest more than ${MAX_NESTING} deep`);
    this.limitNodes(itemsOf(value.nodes).length);
    budget.spend('nodes', itemsOf(value.nodes).length);
    budget.spend('edges', itemsOf(value.connections).length);
    const nodes = readNodes({ report, addons, allowsGroupNodes: generation.rootKey !== 'ten' }, value, place);
    budget.spendSettings(nodes.filter((node) => node.type === 'extension'));
    // TEN resolves a root graph's subgraphs from the app folder, even when that graph was imported from elsewhere.
    const subgraphs = this.readSubgraphs(nodes, isRoot ? MANIFEST : place.file);
    this.open.pop();

    const flattener = new Flattener(nodes, subgraphs, report);
    for (const inner of subgraphs.values()) flattener.work += inner.edges.length;
    const resolve = createResolver(nodes, flattener.extensions, generation.groupsOnEndpoints, report);
    let spent = 0;
    const limitEdges = (): void => {
      // A graph that is refused by itself has cost no more than its own limit.
      budget.spend('edges', Math.min(flattener.work, MAX_FLAT_EDGES) - spent);
      spent = flattener.work;
      if (flattener.work <= MAX_FLAT_EDGES) return;
      throw new TooLarge(`The graph has more than ${formatLimit(MAX_FLAT_EDGES)} edges after flattening`);
    };
    limitEdges();
    readWires(value, place, resolve, report, this.reader.snapshot, (wire) => {
      flattener.add(wire);
      limitEdges();
    });
    const { written, flat, dangling } = flattener.finish();
    const body: GraphBody = { place, nodes, edges: written, exposedMessages: [], exposedProperties: [] };
    const exposed = readExposed(value, body, flattener, isRoot, report);
    return { body, nodes: flattener.extensions.map((end) => end.extension), edges: flat, dangling, ...exposed };
  }

  private readSubgraphs(nodes: GraphNode[], importer: FileKey): Map<GraphNode, Flattened> {
    const subgraphs = new Map<GraphNode, Flattened>();
    let size = nodes.filter((node) => node.type === 'extension').length;
    for (const node of nodes) {
      if (node.type !== 'subgraph') continue;
      const written = valueIn(this.reader.snapshot, node.place.file, node.place.path);
      const path = [['graph', 'import_uri'], ['import_uri'], ['source_uri']].find(
        (steps) => typeof valueAt(written, steps) === 'string',
      );
      const imported = path && this.load(node.importUri, importer, inside(node.place, ...path), node.id);
      if (!imported) continue;
      const inner = this.subgraphFiles.get(imported.key) ?? this.read(imported.value, wholeFile(imported.key), false);
      this.subgraphFiles.set(imported.key, inner);
      node.body = inner.body;
      subgraphs.set(node, inner);
      size += inner.nodes.length;
      this.limitNodes(size);
      this.reader.budget.spend('nodes', inner.nodes.length);
      this.reader.budget.spendSettings(inner.nodes);
    }
    return subgraphs;
  }

  private limitNodes(size: number): void {
    if (size > MAX_FLAT_NODES)
      throw new TooLarge(`The graph has more than ${formatLimit(MAX_FLAT_NODES)} nodes after flattening`);
  }
}
