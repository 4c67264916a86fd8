import { type Direction, findMessage } from '../model/api';
import type { App, Edge, FlatGraph } from '../model/app';
import { MESSAGE } from '../model/message-names';
import { nearMatch } from '../model/near-match';
import type { HiddenFault } from '../model/run-events';
import { settingsOf } from '../model/settings';
import { audioReceivers, audioSenders, speechPath } from './speech-path';

type AudioFault = Extract<HiddenFault, { node: string }>;

/** These bundled addons listen to no audio, so a graph that has no transport needs no audio wire for them. */
const TAKE_TYPED_TEXT = ['typed_text_asr', 'scripted_realtime'];

/** Gives the edges without those that wait for audio under a name that their sender does not give it. */
export function workingEdges(app: Pick<App, 'addons'>, { nodes, edges }: FlatGraph): Edge[] {
  const addons = new Map(nodes.map(({ id, addon }) => [id, app.addons.get(addon)]));
  const declares = (id: string, name: string, direction: Direction): boolean =>
    findMessage(addons.get(id)?.api, direction, 'audio_frame', name) !== undefined;
  return edges.filter(({ from, to, kind, name }) => {
    if (kind !== 'audio_frame' || name === MESSAGE.audio) return true;
    if (declares(from, name, 'out') || declares(to, name, 'in')) return true;
    // An addon that declares nothing may send any name, so only a slip of the pen counts there.
    return !declares(from, MESSAGE.audio, 'out') && !nearMatch(name, [MESSAGE.audio]);
  });
}

/**
 * What would leave the agent deaf or mute on TEN's runtime. Stand-ins would hide it, because a typed line needs no
 * audio wire, and the speaker reads none of the transport's settings.
 */
export function hiddenFaults(app: Pick<App, 'addons'>, flat: FlatGraph): AudioFault[] {
  const graph = {
    nodes: flat.nodes.map(({ id, addon, role }) => ({ name: id, addon, role })),
    edges: workingEdges(app, flat),
  };
  const { microphones, ears, voices, speakers } = speechPath(graph);
  const byId = new Map(flat.nodes.map((node) => [node.id, node]));
  const isOff = (id: string, setting: string): boolean => {
    const node = byId.get(id);
    return node?.role === 'transport' && settingsOf(app, node)[setting] === false;
  };
  const faults: AudioFault[] = [];

  const [ear] = ears;
  const toEars = audioSenders(graph, ears);
  const feeding = microphones.filter((id) => toEars.has(id));
  const fedOtherwise = toEars.size > 0 || ears.some((id) => TAKE_TYPED_TEXT.includes(byId.get(id)?.addon ?? ''));
  if (ear !== undefined && (microphones.length > 0 ? feeding.length === 0 : !fedOtherwise && !flat.dangling?.length)) {
    faults.push({ fault: 'no-audio-wire', node: ear, from: microphones[0] });
  }
  if (feeding.every((id) => isOff(id, 'subscribe_audio'))) {
    faults.push(...feeding.map((node) => ({ fault: 'not-subscribed' as const, node })));
  }
  const fromVoices = audioReceivers(graph, voices);
  const playing = speakers.filter((id) => fromVoices.has(id));
  if (playing.every((id) => isOff(id, 'publish_audio'))) {
    faults.push(...playing.map((node) => ({ fault: 'not-published' as const, node })));
  }
  return faults;
}
