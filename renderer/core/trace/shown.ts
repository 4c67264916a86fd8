import type { TraceOverview } from '../../../shared/diagnosis/summary';
import type { TraceReader } from '../../../shared/trace/reader';
import { call } from '../backend/client';
import { type RunState, useRun } from '../run/store';

const runReader: TraceReader = {
  query: (request) => call('trace.query', request),
  locate: (request) => call('trace.locate', request),
  message: async (request) => (await call('trace.message', request)) ?? undefined,
  sound: (request) => call('trace.sound', request),
};

export function shownOverview(
  { recording, trace }: Pick<RunState, 'recording' | 'trace'> = useRun.getState(),
): TraceOverview | undefined {
  return recording?.overview ?? trace;
}

export function useOverview<Value>(pick: (overview: TraceOverview | undefined) => Value): Value {
  return useRun((state) => pick(shownOverview(state)));
}

export function useReader(): TraceReader {
  return useRun(({ recording }) => recording?.reader ?? runReader);
}

/** Calls back when the panels turn to another run or recording, whose entries have other numbers. */
export function onOtherTrace(listener: () => void): void {
  useRun.subscribe((now, before) => {
    if (now.recording !== before.recording || (!now.recording && now.trace?.id !== before.trace?.id)) listener();
  });
}

export function seek(t: number): void {
  const { recording } = useRun.getState();
  if (recording) useRun.setState({ playhead: Math.max(0, Math.min(t, recording.replay.duration)) });
}
