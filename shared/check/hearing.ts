import { settingPlace } from '../graph/body-index';
import { hiddenFaults, workingEdges } from '../graph/hidden-faults';
import type { App, EdgeKey, Graph } from '../model/app';
import { MESSAGE } from '../model/message-names';
import { inside, type Report, setFix } from '../model/report';
import { drawnId } from './nodes';

/** The wires that would each close the gap. A node on the way, such as an adapter, may have lost just one of its two. */
function missingWires(edges: EdgeKey[], transport: string, ear: string): EdgeKey[] {
  const wire = (from: string, to: string): EdgeKey => ({ from, to, kind: 'audio_frame', name: MESSAGE.audio });
  const audio = edges.filter(({ kind }) => kind === 'audio_frame');
  const feeder = audio.find(({ to }) => to === ear)?.from;
  if (feeder) return [wire(transport, feeder)];
  const deadEnds = audio.filter(({ from, to }) => from === transport && !edges.some((edge) => edge.from === to));
  return [...deadEnds.map(({ to }) => wire(to, ear)), wire(transport, ear)];
}

/** Reports what leaves an agent deaf or mute on TEN's runtime. */
export function checkHearing(app: App, { name: graph, flat, body }: Graph, report: Report): void {
  // Whoever imports this graph supplies its audio.
  const getsAudio = body.exposedMessages.some(({ kind, direction }) => kind === 'audio_frame' && direction === 'in');
  for (const hidden of hiddenFaults(app, flat)) {
    const node = flat.nodes.find(({ id }) => id === hidden.node);
    if (!node) continue;
    const details = { node: drawnId(node) };
    if (hidden.fault !== 'no-audio-wire') {
      const isDeaf = hidden.fault === 'not-subscribed';
      const setting = isDeaf ? 'subscribe_audio' : 'publish_audio';
      const place = settingPlace(node, [setting]);
      const message = `"${setting}" of "${node.name}" is off, so on TEN's runtime the agent will be ${isDeaf ? 'deaf' : 'mute'}. Turn it on.`;
      report('transport-audio-off', place, message, { ...details, fixes: [setFix('Turn it on', place, true)] });
    } else if (hidden.from && !getsAudio) {
      const message = `No audio gets from "${hidden.from}" to "${node.name}", so on TEN's runtime the agent will be deaf. Connect pcm_frame between them.`;
      const fixes = missingWires(workingEdges(app, flat), hidden.from, node.id)
        .filter((edge) => [edge.from, edge.to].every((id) => body.nodes.some((each) => each.id === id)))
        .map((edge) => ({
          label: `Connect "${edge.from}" to "${edge.to}"`,
          edit: { op: 'connect', in: { graph }, edge } as const,
        }));
      report('asr-audio-unrouted', inside(node.place, 'name'), message, { ...details, fixes });
    }
  }
}
