import { shallow } from 'zustand/shallow';
import type { LiveEdge, LiveNode } from '../../../shared/trace/live';
import { keepEqualEntries } from './keep-if-equal';
import { type RunState, useRun } from './store';

export type { LiveEdge, LiveNode };

interface Live {
  /** This names the graph that runs or is replayed. It is absent when there is nothing to show. */
  graph?: string;
  /** Nodes are keyed by their flattened names. An entry keeps its identity until it changes. */
  nodes: Record<string, LiveNode>;
  /** Edges are keyed by `edgeId`, and include routes that the graph does not declare. */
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
    nodes: keepEqualEntries(last.nodes, picture?.nodes ?? []),
    edges: keepEqualEntries(last.edges, picture?.edges ?? []),
  };
  return last;
}

export function useLive<Value>(pick: (live: Live) => Value): Value {
  return useRun((run) => pick(liveOf(run)));
}
