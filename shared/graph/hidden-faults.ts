import type { App, FlatGraph } from '../model/app';
import type { HiddenFault } from '../model/run-events';
import { settingsOf } from '../model/settings';
import { audioReach, speechPath } from './speech-path';

/** These bundled addons listen to no audio, so a graph that has no transport needs no audio wire for them. */
const TAKE_TYPED_TEXT = ['typed_text_asr', 'scripted_realtime'];

/**
 * What would leave the agent deaf or mute on TEN's runtime. Stand-ins would hide it, because a typed line needs no
 * audio wire, and the speaker reads none of the transport's settings.
 */
export function hiddenFaults(app: Pick<App, 'addons'>, flat: FlatGraph): HiddenFault[] {
  const graph = { nodes: flat.nodes.map(({ id, addon, role }) => ({ name: id, addon, role })), edges: flat.edges };
  const { microphones, ears, voices, speakers } = speechPath(graph);
  const nodeOf = (id: string): FlatGraph['nodes'][number] | undefined => flat.nodes.find((node) => node.id === id);
  const isOff = (id: string, setting: string): boolean => {
    const node = nodeOf(id);
    return node?.role === 'transport' && settingsOf(app, node)[setting] === false;
  };
  const faults: HiddenFault[] = [];

  const [ear] = ears;
  const feeding = microphones.filter((from) => ears.some((to) => audioReach(graph, from).has(to)));
  const fedOtherwise = ears.some(
    (id) =>
      TAKE_TYPED_TEXT.includes(nodeOf(id)?.addon ?? '') ||
      [...flat.edges, ...(flat.dangling ?? [])].some(({ to, kind }) => to === id && kind === 'audio_frame'),
  );
  if (ear !== undefined && (microphones.length > 0 ? feeding.length === 0 : !fedOtherwise)) {
    faults.push({ fault: 'no-audio-wire', node: ear, from: microphones[0] });
  }
  if (feeding.every((id) => isOff(id, 'subscribe_audio'))) {
    faults.push(...feeding.map((node) => ({ fault: 'not-subscribed' as const, node })));
  }
  const playing = speakers.filter((to) => voices.some((from) => audioReach(graph, from).has(to)));
  if (playing.every((id) => isOff(id, 'publish_audio'))) {
    faults.push(...playing.map((node) => ({ fault: 'not-published' as const, node })));
  }
  return faults;
}
