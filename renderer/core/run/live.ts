import { shallow } from 'zustand/shallow';
import type { LiveEdge, LiveNode } from '../../../shared/trace/live';
import { steadyRecord } from './steady';
import { type RunState, useRun } from './store';

export type { LiveEdge, LiveNode };

interface Live {
  /** The graph that runs or is replayed. Absent when there is nothing to show. */
  graph?: string;
  /** By flattened node name. An entry keeps its identity until it changes. */
  nodes: Record<string, LiveNode>;
  /** By `edgeId`. It includes routes that the graph does not declare. */
  edges: Record<string, LiveEdge>;
}

let last: Live = { nodes: {}, edges: {} };
let lastSources: unknown[] = [];

/** Works out the state of each node and edge: in the open recording at its playhead, or else in the run. */
export function liveOf({ trace, recording, playhead }: RunState): Live {
  const sources = [trace, recording, playhead];
  if (shallow(sources, lastSources)) return last;
  // After a plain Stop the canvas is for editing again. After a failure it goes on showing which node failed.
  const running = trace?.state === 'stopped' ? undefined : trace;
  const picture = recording ? recording.replay.pictureAt(playhead) : running;
  lastSources = sources;
  last = {
    graph: recording ? recording.graph.graph : running?.graph,
    nodes: steadyRecord(last.nodes, picture?.nodes ?? []),
    edges: steadyRecord(last.edges, picture?.edges ?? []),
  };
  return last;
}

export function useLive<Value>(pick: (live: Live) => Value): Value {
  return useRun((run) => pick(liveOf(run)));
}
