import type { EdgeKey, Role } from '../model/app';
import { MESSAGE } from '../model/message-names';

export interface PathNode {
  name: string;
  role: Role;
  addon: string;
  /** For a stand-in, the addon that the file names. */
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

/** Every node that audio from `start` can get to. Recognisers and voices pass none on. */
export function audioReach({ nodes, edges }: PathGraph, start: string): Set<string> {
  const ends = new Set(nodes.filter(({ role }) => role !== 'other' && role !== 'control').map(({ name }) => name));
  const reached = new Set<string>();
  const senders = new Set([start]);
  for (const sender of senders) {
    for (const { from, to, kind } of edges) {
      if (from !== sender || kind !== 'audio_frame') continue;
      reached.add(to);
      if (!ends.has(to)) senders.add(to);
    }
  }
  return reached;
}

/** Those that pass the test, or all of them where none does, so that a broken graph still has someone to blame. */
function preferring(names: string[], test: (name: string) => boolean): string[] {
  const passing = names.filter(test);
  return passing.length > 0 ? passing : names;
}

export function speechPath(graph: PathGraph): SpeechPath {
  const { nodes, edges } = graph;
  const withRole = (...roles: Role[]): string[] =>
    nodes.filter(({ role }) => roles.includes(role)).map(({ name }) => name);
  const reaches = (from: string, targets: string[]): boolean => {
    const reached = audioReach(graph, from);
    return targets.some((target) => reached.has(target));
  };
  const [transports, controllers, makers] = [withRole('transport'), withRole('control'), withRole('tts', 'realtime')];

  const telephones = controllers.filter(
    (name) =>
      transports.length === 0 &&
      edges.some((edge) => edge.kind === 'audio_frame' && [edge.from, edge.to].includes(name)),
  );
  const avatars = nodes
    .filter(({ name, role, addon, replaces = addon }) => role === 'other' && AVATAR.test(`${name} ${replaces}`))
    .map(({ name }) => name);
  const onTransport = makers.some((maker) => reaches(maker, transports));
  const speakers = [...transports, ...telephones, ...(onTransport ? [] : avatars)];

  const heardBy = (name: string): boolean =>
    edges.some(
      (edge) =>
        edge.from === name &&
        (edge.name === MESSAGE.asrResult || edge.name === MESSAGE.realtimeHeard) &&
        controllers.includes(edge.to),
    );
  const voices = preferring(makers, (name) => reaches(name, speakers));
  const listeners = [...withRole('asr'), ...withRole('realtime')];
  return {
    microphones: [...transports, ...telephones],
    ears: listeners.some(heardBy) ? listeners.filter(heardBy) : preferring(listeners, (name) => voices.includes(name)),
    controllers,
    voices,
    speakers,
  };
}
