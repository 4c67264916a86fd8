import { useCallback, useEffect, useRef, useState } from 'react';
import { errorMessage } from '../../../shared/model/errors';
import { call, on } from '../../core/backend/client';

const MOST_LINES = 2000;

export interface Task {
  /** This labels the work that is under way. */
  running?: string;
  /** How far a download is, from 0 to 1. */
  fraction?: number;
  lines: string[];
  error?: string;
  /** Never rejects: a failure becomes `error`. */
  start(label: string, work: () => Promise<unknown>): Promise<void>;
  stop(): void;
}

/** Follows an installation, clone or test run in the backend, with its output. Closing its dialog stops it. */
export function useTask(): Task {
  const [state, setState] = useState<Pick<Task, 'running' | 'fraction' | 'lines' | 'error'>>({ lines: [] });
  const active = useRef(false);

  const stop = useCallback(() => {
    if (active.current) void call('readiness.cancel');
    active.current = false;
  }, []);
  useEffect(() => stop, [stop]);

  const start = useCallback<Task['start']>(async (running, work) => {
    active.current = true;
    setState({ running, lines: [] });
    const stopListening = on('readiness.progress', ({ line }) =>
      setState((before) => ({ ...before, lines: [...before.lines.slice(1 - MOST_LINES), line] })),
    );
    const stopMeasuring = on('readiness.fraction', ({ fraction }) => setState((before) => ({ ...before, fraction })));
    const error = await work().then(
      () => undefined,
      // The user's own Stop is no failure.
      (cause) => (active.current ? errorMessage(cause) : undefined),
    );
    active.current = false;
    stopListening();
    stopMeasuring();
    setState(({ lines }) => ({ lines, error }));
  }, []);

  return { ...state, start, stop };
}
