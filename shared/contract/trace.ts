import { z } from 'zod';
import { CAUSES, type Cause } from '../diagnosis/causes';
import type { TraceOverview } from '../diagnosis/summary';
import type { Audio } from '../model/run-events';
import { entryFilter } from '../trace/filter';
import { soundRequest } from '../trace/line-sound';
import type { EntryPage, MessageDetail } from '../trace/reader';
import { returns } from './define';
import { nothing } from './values';

export interface RunTrace extends TraceOverview {
  /** This rises with each run. */
  id: number;
  /** The oldest audio or entries have been let go. */
  gaps: boolean;
}

/** This is what a list shows of a run that has ended and is kept as a recording. */
export const keptRun = z.object({
  id: z.string().regex(/^[\da-f]+-\d+-[\da-f]+$/),
  /** This is in milliseconds since 1970. */
  endedAt: z.int(),
  graph: z.string(),
  turns: z.int(),
  /** These addons spoke. */
  voices: z.array(z.string()),
  /** This is the first thing that went wrong. */
  fault: z
    .object({ cause: z.enum(Object.keys(CAUSES) as Cause[]), values: z.record(z.string(), z.string()) })
    .optional(),
});
export type KeptRun = z.infer<typeof keptRun>;

const position = z.int().min(0);

/** These read the last run, until the next one starts or its app is closed. After that it is one of the kept runs. */
export const traceCalls = {
  'trace.current': returns<RunTrace | null>()(nothing),
  'trace.query': returns<EntryPage>()(z.object({ filter: entryFilter, offset: position, limit: position.max(1000) })),
  'trace.locate': returns<number>()(z.object({ filter: entryFilter, seq: position })),
  'trace.message': returns<MessageDetail | null>()(z.object({ seq: position })),
  'trace.sound': returns<Audio[]>()(soundRequest),
  /** Starts a recording of the run so far. `trace.readRecording` then gives its text piece by piece, and null at its end. */
  'trace.startRecording': returns<number>()(z.object({ audio: z.boolean() })),
  'trace.readRecording': returns<string | null>()(z.object({ recording: position })),
  /** Lists the open app's last runs, the latest first. */
  'trace.keptRuns': returns<KeptRun[]>()(nothing),
  /** Gives a piece of a kept run's recording, which is empty at its end. */
  'trace.readKeptRun': returns<Uint8Array>()(z.object({ id: keptRun.shape.id, offset: position })),
  'trace.forgetKeptRuns': returns<void>()(nothing),
};

export interface TraceEvents {
  /** A few times a second at most. `turns` holds only the latest ones. */
  'trace.changed': RunTrace | null;
}
