import type { EdgeKey, Role } from '../model/app';
import { MESSAGE } from '../model/message-names';

export interface PathNode {
  name: string;
  role: Role;
  addon: string;
  /** A stand-in has here the addon that the file names. */
  replaces?: string;
}

export interface PathGraph {
  nodes: readonly PathNode[];
  edges: readonly EdgeKey[];
}

/** The nodes that a conversation passes through, by name. A graph may have others of the same roles on the side. */
export interface SpeechPath {
  /** The user's audio enters at these: the transports, or else a controller that answers the telephone itself. */
  microphones: string[];
  /** These recognisers or realtime models hear the user for the agent. */
  ears: string[];
  controllers: string[];
  /** These text-to-speech nodes or realtime models speak for the agent. */
  voices: string[];
  /** Audio that gets to one of these is heard. */
  speakers: string[];
}

/** An avatar publishes the audio itself, together with its picture. */
const AVATAR = /avatar|generic_video/i;

/** Walks the audio wires, with or against their direction. Recognisers, voices and transports pass no audio on. */
function walkAudio({ nodes, edges }: PathGraph, starts: string[], near: 'from' | 'to'): Set<string> {
  const ends = new Set(nodes.filter(({ role }) => role !== 'other' && role !== 'control').map(({ name }) => name));
  const neighbours = new Map<string, string[]>();
  for (const edge of edges.filter(({ kind }) => kind === 'audio_frame')) {
    const known = neighbours.get(edge[near]) ?? [];
    known.push(near === 'from' ? edge.to : edge.from);
    neighbours.set(edge[near], known);
  }
  const reached = new Set<string>();
  const queue = new Set(starts);
  for (const node of queue) {
    for (const next of neighbours.get(node) ?? []) {
      reached.add(next);
      if (!ends.has(next)) queue.add(next);
    }
  }
  return reached;
}

/** Gives every node that audio from these can get to. */
export function audioReceivers(graph: PathGraph, senders: string[]): Set<string> {
  return walkAudio(graph, senders, 'from');
}

/** Gives every node whose audio can get to one of these. */
export function audioSenders(graph: PathGraph, receivers: string[]): Set<string> {
  return walkAudio(graph, receivers, 'to');
}

/** Gives the names that are in the set, or all of them where none is, so that a broken graph still has one to blame. */
function preferring(names: string[], wanted: ReadonlySet<string>): string[] {
  const passing = names.filter((name) => wanted.has(name));
  return passing.length > 0 ? passing : names;
}

export function speechPath(graph: PathGraph): SpeechPath {
  const { nodes, edges } = graph;
  const withRole = (...roles: Role[]): string[] =>
    nodes.filter(({ role }) => roles.includes(role)).map(({ name }) => name);
  const [transports, controllers, makers] = [withRole('transport'), withRole('control'), withRole('tts', 'realtime')];

  const onAudioWires = new Set(edges.flatMap(({ from, to, kind }) => (kind === 'audio_frame' ? [from, to] : [])));
  const telephones = transports.length > 0 ? [] : controllers.filter((name) => onAudioWires.has(name));
  const avatars = nodes
    .filter(({ name, role, addon, replaces = addon }) => role === 'other' && AVATAR.test(`${name} ${replaces}`))
    .map(({ name }) => name);
  const speakers = [...transports, ...telephones, ...avatars.filter((name) => onAudioWires.has(name))];
  const voices = preferring(makers, audioSenders(graph, speakers));

  const isController = new Set(controllers);
  const transcripts = edges.filter(({ name }) => name === MESSAGE.asrResult || name === MESSAGE.realtimeHeard);
  const heeded = new Set(transcripts.filter(({ to }) => isController.has(to)).map(({ from }) => from));
  const ears = preferring([...withRole('asr'), ...withRole('realtime')], heeded.size > 0 ? heeded : new Set(voices));
  return { microphones: [...transports, ...telephones], ears, controllers, voices, speakers };
}
