import { create } from 'zustand';
import type { RunTrace } from '../../../shared/contract/trace';
import { MOST_TURNS, type TraceOverview } from '../../../shared/diagnosis/summary';
import type { Recording } from '../../../shared/recording/reader';
import type { LivePicture } from '../../../shared/trace/live';
import type { TraceReader } from '../../../shared/trace/reader';
import { call, on } from '../backend/client';
import { useLive } from '../document/live';

interface TraceState {
  /** The last run, also after it has stopped. */
  run?: RunTrace;
  /** While one is open, the panels and the canvas show it in place of the run. */
  recording?: Recording & { name: string };
  /** How far the recording has been replayed, in milliseconds. */
  playhead: number;
}

export const useTrace = create<TraceState>(() => ({ playhead: 0 }));

const runReader: TraceReader = {
  query: (request) => call('trace.query', request),
  locate: (request) => call('trace.locate', request),
  message: async (request) => (await call('trace.message', request)) ?? undefined,
};

export function shownOverview({ recording, run }: TraceState = useTrace.getState()): TraceOverview | undefined {
  return recording?.overview ?? run;
}

export function useOverview<Value>(pick: (overview: TraceOverview | undefined) => Value): Value {
  return useTrace((state) => pick(shownOverview(state)));
}

export function useReader(): TraceReader {
  return useTrace(({ recording }) => recording?.reader ?? runReader);
}

/** Calls back when the panels turn to another run or recording, whose entries have other numbers. */
export function onOtherTrace(listener: () => void): void {
  useTrace.subscribe((now, before) => {
    if (now.recording !== before.recording || (!now.recording && now.run?.id !== before.run?.id)) listener();
  });
}

export function seek(t: number): void {
  const { recording } = useTrace.getState();
  if (recording) useTrace.setState({ playhead: Math.max(0, Math.min(t, recording.replay.duration)) });
}

/** The old value while it says the same, so that only what changed is drawn again. */
function steady<Value>(before: Value | undefined, now: Value): Value {
  return before !== undefined && JSON.stringify(before) === JSON.stringify(now) ? before : now;
}

function steadyRecord<Value>(before: Record<string, Value>, entries: [string, Value][]): Record<string, Value> {
  const now = entries.map(([key, value]) => [key, steady(before[key], value)] as const);
  const same = now.length === Object.keys(before).length && now.every(([key, value]) => before[key] === value);
  return same ? before : Object.fromEntries(now);
}

function paint({ run, recording, playhead }: TraceState): void {
  // After a plain Stop the canvas is for editing again. After a failure it goes on showing which node failed.
  const live = run?.state === 'stopped' ? undefined : run;
  const picture: LivePicture | undefined = recording ? recording.replay.pictureAt(playhead) : live;
  useLive.setState(({ nodes, edges }) => ({
    graph: recording ? recording.graph.graph : live?.graph,
    nodes: steadyRecord(nodes, picture?.nodes ?? []),
    edges: steadyRecord(edges, picture?.edges ?? []),
  }));
}

function receive(update: RunTrace | null): void {
  useTrace.setState(({ run }) => {
    if (!update || update.id !== run?.id) return { run: update ?? undefined };
    const turns = new Map(run.turns.map((summary) => [summary.turn, summary]));
    let changed = false;
    for (const summary of update.turns) {
      const kept = steady(turns.get(summary.turn), summary);
      changed ||= kept === summary;
      turns.set(summary.turn, kept);
    }
    return {
      run: {
        ...update,
        turns: changed ? [...turns.values()].sort((a, b) => a.turn - b.turn).slice(-MOST_TURNS) : run.turns,
        names: steady(run.names, update.names),
        categories: steady(run.categories, update.categories),
        diagnosis: steady(run.diagnosis, update.diagnosis),
      },
    };
  });
}

export async function followTrace(): Promise<void> {
  useTrace.subscribe(paint);
  on('trace.changed', receive);
  receive(await call('trace.current'));
}
