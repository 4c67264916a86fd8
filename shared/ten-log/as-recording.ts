import type { App } from '../model/app';
import type { JsonObject } from '../model/json';
import { maskSecrets } from '../model/secrets';
import { settingsOf } from '../model/settings';
import type { Recording } from '../recording/reader';
import { RECORDING_FORMAT, RECORDING_VERSION } from '../recording/schema';
import type { ReadSession } from './session';

/** Gives a session of a log the form of a recording, so that the same screen shows both. */
export function asRecording(session: ReadSession, app: App | undefined): Recording {
  const { playback, graph, graphName, given, time, findings } = session;
  const settings = (given?.flat.nodes ?? []).map((node) => ({
    node: node.name,
    addon: node.addon,
    property: maskSecrets(app ? settingsOf(app, node) : node.property) as JsonObject,
  }));
  // A message's receiver is a guess, and the runtime says only afterwards that it had none.
  const unwired = findings.filter(({ cause }) => cause === 'notWired');
  playback.replay.showsEdge = ({ from, name }) =>
    !unwired.some(({ values }) => values.node === from && values.name === name);
  const used = playback.overview.edges.filter(([, edge]) => playback.replay.showsEdge(edge));
  // With no graph at hand, the wires are those over which the log shows a message to have gone.
  const seen = used.map(([, { from, to, kind, name }]) => ({ from, to, kind, name }));
  const edges = given ? graph.edges : seen;
  return {
    ...playback,
    overview: { ...playback.overview, edges: used, graph: graphName, target: 'app' },
    header: {
      format: RECORDING_FORMAT,
      version: RECORDING_VERSION,
      savedAt: new Date(time ?? 0).toISOString(),
      app: (given && app?.name) ?? '',
      audio: false,
      settings,
      inferred: edges.filter((_, index) => given?.flat.edges[index]?.inferred),
    },
    graph: {
      type: 'run',
      state: 'starting',
      target: 'app',
      graph: graphName,
      ...graph,
      edges,
      t: 0,
      seq: 0,
      during: 0,
    },
    cutShort: false,
    fromLog: true,
  };
}
