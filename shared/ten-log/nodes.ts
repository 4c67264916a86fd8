import { roleByName } from '../graph/roles';
import type { Role } from '../model/app';
import type { NodeState, RunNode } from '../model/run-events';
import type { LogRecord } from './records';

export interface LoggedNode extends RunNode {
  state: NodeState;
  /** It has begun this step of its start and not finished it. */
  step?: { name: string; record: LogRecord };
  /** TEN has asked it to stop, so its errors from here on explain nothing. */
  stopping?: boolean;
  thread?: string;
  /** The graph says what it is, so nothing is guessed. */
  given?: boolean;
}

/** A record with the node that it is about, and its text without that node's name. */
export type NodeRecord = LogRecord & { node?: string };

const MOST_NODES = 200;
const SEND_AUDIO: Role[] = ['tts', 'realtime', 'transport'];
const NAMED = /^\[([\w.:-]{1,100})\] /;
const LIFE_CYCLE = /^(on_(?:configure|init|start|stop|deinit))\(\)( done)?\.?$/;
const ABOUT_A_NODE = /^(?:Failed to adjust property type|Invalid property|See (?:in|out) |Failed to convert msg)/;
/** A log that was cut or filtered may lack the runtime's own word that a node is stopping. */
const STOPPING_FRAME = /, in _wrapper_on_(?:stop|deinit)$/m;
const ADDON_LINE = /on_(?:create|destroy)_instance|OnCreateInstance/i;
const ADDON_SEEN = /^(?:Successfully registered addon '|Unable to find 'extension:)([^']+)'|^Addon (\S+) registered/;
const ADDON_FOLDER = /ten_packages[/\\]extension[/\\]([\w.-]+)/g;
/** A node that logs from one of `ten_ai_base`'s classes has that class's role. */
const ROLE_OF_FILE = new Map<string | undefined, Role>([
  ['asr.py', 'asr'],
  ['tts2.py', 'tts'],
  ['llm2.py', 'llm'],
  ['mllm.py', 'realtime'],
  ['llm_tool.py', 'tool'],
  ['llm_exec.py', 'control'],
]);

/** Gives the addon in whose code a traceback ends. Python lists the innermost frame last, and the others first. */
export function addonIn(text: string): string | undefined {
  const addons = [...text.matchAll(ADDON_FOLDER)];
  return (text.includes('  File "') ? addons.at(-1) : addons[0])?.[1];
}

/** The nodes of one TEN process, as far as its log and its graph tell of them. */
export class LoggedNodes {
  readonly all = new Map<string, LoggedNode>();
  /** This rises whenever a node appears, or changes its role, its addon or its state. */
  version = 0;
  private readonly addons = new Set<string>();
  /** The runtime names no node in some lines, but each thread works for one node at a time. */
  private readonly lastOnThread = new Map<string | undefined, string>();

  /** Takes the nodes of the graph that runs. */
  give(nodes: readonly RunNode[], state: NodeState = 'starting'): void {
    for (const { name, addon, role } of nodes) Object.assign(this.add(name, state) ?? {}, { addon, role, given: true });
    this.version++;
  }

  onThreadOf({ thread }: LogRecord): string | undefined {
    return thread === undefined ? undefined : this.lastOnThread.get(thread);
  }

  /** Gives the voice or the transport that works on a record's thread, if only one of them does. */
  audioSenderOn({ thread }: LogRecord): string | undefined {
    const senders = [...this.all.values()].filter((node) => node.thread === thread && SEND_AUDIO.includes(node.role));
    return senders.length === 1 ? senders[0]?.name : undefined;
  }

  /** Gives the addon's node, unless it has several. */
  withAddon(addon: string | undefined): string | undefined {
    const nodes = [...this.all.values()].filter((node) => addon && node.addon === addon);
    return nodes.length === 1 ? nodes[0]?.name : undefined;
  }

  withRole(role: Role): string | undefined {
    for (const node of this.all.values()) if (node.role === role) return node.name;
    return undefined;
  }

  setRole(name: string, role: Role): void {
    const node = this.all.get(name);
    if (!node || (node.given && node.role !== 'other') || node.role === role) return;
    node.role = role;
    this.matchAddons();
  }

  setState(node: LoggedNode, state: NodeState): void {
    if (node.state === state || node.state === 'failed') return;
    node.state = state;
    this.version++;
  }

  add(name: string, state: NodeState = 'starting'): LoggedNode | undefined {
    if (!this.all.has(name) && this.all.size < MOST_NODES) {
      this.all.set(name, { name, addon: '', role: roleByName(name) ?? 'other', state });
      this.matchAddons();
    }
    return this.all.get(name);
  }

  /** Finds the node that a record is about, and learns what the record tells of it. */
  read(record: LogRecord): NodeRecord {
    const [prefix, name] = NAMED.exec(record.text) ?? [];
    if (!prefix || !name) return this.readUnnamed(record);
    const text = record.text.slice(prefix.length);
    const ofExtension = record.writer === 'extension';
    const step = !/group|_app_/.test(record.function ?? '') && LIFE_CYCLE.exec(text);
    if (ofExtension && !this.all.has(name) && ADDON_LINE.test(record.function ?? '')) {
      this.addAddon(name);
      return record;
    }
    // A log that begins in the middle of a call has nodes that started long ago.
    const isNode = ofExtension || (record.writer === 'runtime' && (step || ABOUT_A_NODE.test(text)));
    const node = isNode ? this.add(name, ofExtension ? 'running' : 'starting') : this.all.get(name);
    if (!node) return record;
    if (step) this.readStep(node, step[1] ?? '', step[2] !== undefined, record);
    if (record.level === 'error' && STOPPING_FRAME.test(text)) node.stopping = true;
    if (!ofExtension && this.lastOnThread.size < MOST_NODES) this.lastOnThread.set(record.thread, name);
    const role = text.startsWith('[MainControlExtension]') ? 'control' : ROLE_OF_FILE.get(record.file);
    if (role) this.setRole(name, role);
    return Object.assign(record, { node: name, text });
  }

  private readUnnamed(record: LogRecord): NodeRecord {
    const created = /^(?:Success|Failed) to create extension (\S+)/.exec(record.text)?.[1];
    if (created) this.add(created);
    const [, python, nodejs] = ADDON_SEEN.exec(record.text) ?? [];
    this.addAddon(python ?? nodejs);
    if (record.writer !== 'printed' || record.exceptionLine === undefined) return record;
    return Object.assign(record, { node: this.withAddon(addonIn(record.text)) });
  }

  private readStep(node: LoggedNode, name: string, done: boolean, record: LogRecord): void {
    node.thread = record.thread;
    node.stopping = name === 'on_stop' || name === 'on_deinit';
    if (node.stopping) {
      if (name === 'on_deinit' && done) this.setState(node, 'stopped');
      return;
    }
    node.step = done ? undefined : { name, record };
    this.setState(node, name === 'on_start' && done ? 'running' : 'starting');
  }

  private addAddon(addon: string | undefined): void {
    if (addon === undefined || this.addons.has(addon) || this.addons.size >= MOST_NODES) return;
    this.addons.add(addon);
    this.matchAddons();
  }

  /** The log names nodes and addons, but never says which is which. Only a match with no rival is taken. */
  private matchAddons(): void {
    const nodes = [...this.all.values()];
    const addons = [...this.addons].filter((addon) => !this.all.has(addon));
    const unnamed = nodes.filter(({ name }) => !this.addons.has(name));
    for (const node of nodes.filter(({ given }) => !given)) {
      const fitting = addons.filter((addon) => roleByName(addon) === node.role);
      const alone = fitting.length === 1 && unnamed.filter(({ role }) => role === node.role).length === 1;
      node.addon = this.addons.has(node.name) ? node.name : ((alone ? fitting[0] : undefined) ?? '');
    }
    const [node, ...otherNodes] = nodes.filter(({ addon }) => !addon);
    const [addon, ...otherAddons] = addons.filter((each) => !nodes.some((known) => known.addon === each));
    if (node && addon && otherNodes.length + otherAddons.length === 0) node.addon = addon;
    this.version++;
  }
}
