import { z } from 'zod';
import type { TraceOverview } from '../diagnosis/summary';
import { entryFilter } from '../trace/filter';
import type { EntryPage, MessageDetail } from '../trace/reader';
import { returns } from './define';
import { nothing } from './values';

export interface RunTrace extends TraceOverview {
  /** This rises with each run. */
  id: number;
  /** The oldest audio or entries have been let go. */
  gaps: boolean;
}

const position = z.int().min(0);

/** These read the last run, which stays until the next one starts or its app is closed. */
export const traceCalls = {
  'trace.current': returns<RunTrace | null>()(nothing),
  'trace.query': returns<EntryPage>()(z.object({ filter: entryFilter, offset: position, limit: position.max(1000) })),
  'trace.locate': returns<number>()(z.object({ filter: entryFilter, seq: position })),
  'trace.message': returns<MessageDetail | null>()(z.object({ seq: position })),
  /** Starts a recording of the run so far. `trace.readRecording` then gives its text piece by piece, and null at its end. */
  'trace.startRecording': returns<number>()(z.object({ audio: z.boolean() })),
  'trace.readRecording': returns<string | null>()(z.object({ recording: position })),
};

export interface TraceEvents {
  /** A few times a second at most. `turns` holds only the latest ones. */
  'trace.changed': RunTrace | null;
}
