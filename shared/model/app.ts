import type { Api, Conversion, Direction, MessageKind } from './api';
import type { JsonObject, JsonPath } from './json';
import type { Problem } from './problem';
import type { AddonFolder, AppSnapshot, CodeRoute, FileKey } from './snapshot';

/** This says where a part of the model is written. */
export interface Place {
  file: FileKey;
  path: JsonPath;
}

export const ROLES = ['transport', 'asr', 'llm', 'realtime', 'tts', 'tool', 'control', 'other'] as const;
export type Role = (typeof ROLES)[number];

export interface Addon extends AddonFolder {
  name: string;
  type: string;
  version?: string;
  description?: string;
  role: Role;
  /** It imports a standard interface or extends a base class, so no wiring gives it another role. */
  fixedRole?: boolean;
  /** Speaks the `text_data` TTS protocol that came before `tts_text_input`. */
  legacyTts?: boolean;
  api: Api;
  /** It has `api.interface` imports, and TEN then stops enforcing `api.property.required`. */
  importsInterfaces?: boolean;
  /** The defaults come from its property.json. */
  defaults: JsonObject;
  /** This is why its files could not be read in full. Only this addon is affected. */
  broken?: string;
}

/** This says how an app spells things, so that checks and edits keep to its own generation. */
export interface Generation {
  rootKey: 'ten' | '_ten' | 'rte' | 'nyra' | '_nyra';
  packagesFolder: string;
  /** Graph bodies sit under a `graph` key. */
  nestedGraphs: boolean;
  /** Connections and dests carry `extension_group`. */
  groupsOnEndpoints: boolean;
  /** Nothing is left for "Upgrade to the current format" to do. */
  current: boolean;
}

interface NodeBase {
  /** The id is unique in its graph. It is the name, unless several apps use that name. */
  id: string;
  name: string;
  place: Place;
}

export interface ExtensionNode extends NodeBase {
  type: 'extension';
  addon: string;
  app?: string;
  group?: string;
  /** The node's own settings, without the addon's defaults. */
  property: JsonObject;
  /** This is what it does in this graph, which its wires or its name tell even when the addon is missing. */
  role: Role;
  /** A flattened node that came from a subgraph has here the id of the root graph's node that holds it. */
  within?: string;
  /** This is where each setting that a subgraph node supplies is written. */
  overrides?: Record<string, Place>;
}

export interface SubgraphNode extends NodeBase {
  type: 'subgraph';
  importUri: string;
  property: JsonObject;
  /** The body is absent when the import fails. */
  body?: GraphBody;
}

export interface SelectorNode extends NodeBase {
  type: 'selector';
  filter: JsonObject;
  /** It matches the nodes with these ids. */
  matches: string[];
}

export type GraphNode = ExtensionNode | SubgraphNode | SelectorNode;

/** One place that declares an edge. */
export interface EdgeOrigin {
  /** The `dest` or `source` item. Two steps up is the flow, four steps up the connection. */
  place: Place;
  spelling: 'dest' | 'source';
  /** The message's position in the flow's `names`, when it is written that way. */
  nameIndex?: number;
}

export interface EdgeKey {
  from: string;
  to: string;
  kind: MessageKind;
  name: string;
}

export interface Edge extends EdgeKey {
  /** `edgeId` of its key. */
  id: string;
  origins: EdgeOrigin[];
  conversion?: Conversion;
  /** This is set on a route that exists only in the sender's code. Such an edge has no origins. */
  inferred?: CodeRoute;
  /** A flattened edge has here the id of the written edge that it was expanded from. */
  writtenAs?: string;
}

export function edgeId({ from, to, kind, name }: EdgeKey): string {
  return `${from}|${kind}|${name}|${to}`;
}

export interface ExposedMessage {
  kind: MessageKind;
  direction: Direction;
  name: string;
  node: string;
  place: Place;
}

/** A graph as it is written, which is what the canvas draws and edits. */
export interface GraphBody {
  /** The object that holds `nodes` and `connections`, in the imported file if there is one. */
  place: Place;
  nodes: GraphNode[];
  /** Edges run between node ids, subgraphs and selectors included. Declared edges come first, then inferred ones. */
  edges: Edge[];
  exposedMessages: ExposedMessage[];
  exposedProperties: { name: string; node: string; place: Place }[];
}

/** The graph that runs: extensions only. */
export interface FlatGraph {
  nodes: ExtensionNode[];
  edges: Edge[];
  /** Edges from or to an extension that the graph lacks, or a subgraph that could not be read. */
  dangling?: Edge[];
}

export interface Graph {
  name: string;
  /** This is its item of `predefined_graphs`. */
  place: Place;
  autoStart: boolean;
  body: GraphBody;
  flat: FlatGraph;
}

/** A graph, or with `subgraphs` the body reached by drilling through those subgraph nodes. */
export interface GraphRef {
  graph: string;
  subgraphs?: string[];
}

export type ImportKind = 'graph' | 'interface' | 'manifest' | 'lock';

export interface App {
  snapshot: AppSnapshot;
  name: string;
  generation: Generation;
  graphs: Graph[];
  /** Extension addons by name. The app's own win over bundled ones. */
  addons: ReadonlyMap<string, Addon>;
  /** The manifest names these registry dependencies, installed or not. */
  declaredAddons: ReadonlySet<string>;
  /** Imports that the snapshot lacks. The loader adds them and reads again until none is left. */
  wanted: FileKey[];
  /** Every further file that was looked for, with what it should hold. */
  imports: ReadonlyMap<FileKey, ImportKind>;
  /** This is what went wrong while reading. `checkApp` reports these with all the rest. */
  readProblems: Problem[];
}

/** Gives what the window calls an app. */
export function titleOf({ name, snapshot }: App): string {
  return snapshot.title ?? name;
}

export function findBody(app: App, ref: GraphRef): GraphBody | undefined {
  let body = app.graphs.find((graph) => graph.name === ref.graph)?.body;
  for (const id of ref.subgraphs ?? []) {
    const node = body?.nodes.find((candidate) => candidate.id === id);
    body = node?.type === 'subgraph' ? node.body : undefined;
  }
  return body;
}
