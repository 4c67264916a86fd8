import { inEnglish } from '../../../shared/diagnosis/causes';
import { Summary, type TraceOverview } from '../../../shared/diagnosis/summary';
import { audioReceivers } from '../../../shared/graph/speech-path';
import type { App, FlatGraph } from '../../../shared/model/app';
import type { JsonObject } from '../../../shared/model/json';
import type { RunEvent } from '../../../shared/model/run-events';
import { settingsOf } from '../../../shared/model/settings';
import type { Variables } from '../../../shared/model/variables';
import type { RecordedSettings } from '../../../shared/recording/schema';
import { type RecordingOptions, writeLatest, writeRecording } from '../../../shared/recording/writer';
import { type Entry, splitAudio } from '../../../shared/trace/entry';
import { createReader, type TraceReader } from '../../../shared/trace/reader';
import { createRedactor } from '../../../shared/trace/redact';
import { createSequencer } from '../../../shared/trace/sequencer';
import { EntryStore } from '../../../shared/trace/store';
import { createDiskShelf } from './disk-shelf';

const STATES: Entry['type'][] = ['run', 'graph', 'node', 'swap'];
const MOST_STATES = 5000;

/** A trace is what is kept of one run. */
export interface Trace {
  /** Keeps the event, and returns it as it may be shown. It never waits for the disk. */
  record(event: RunEvent): RunEvent;
  /** Call it with a swap's or an override's settings before they are used, so that their secrets are known. */
  learn(settings: JsonObject, variables?: Variables): void;
  /** Redacts text that reaches the user by another way than an event, such as a thrown error. */
  redact(text: string): string;
  /** Says why this turn gave no audio, in one sentence. */
  diagnose(turn: number): string | undefined;
  /** Says whether the diagnosis names a fault, and not only a place. */
  sawFault(turn: number): boolean;
  close(): Promise<void>;
}

export interface ReadableTrace extends Trace {
  reader: TraceReader;
  overview(): TraceOverview;
  hasGaps(): boolean;
  /** Yields the text of a recording of the run so far, piece by piece. */
  recording(options: { audio: boolean }): AsyncGenerator<string, void>;
  /** Gives a recording of as much of the run's end as fits, with the agent's audio but not the microphone's. */
  latestRecording(mostBytes: number): Promise<string[]>;
}

export function createTrace({ app, variables }: { app: App; variables: Variables }): ReadableTrace {
  const redactor = createRedactor(app, variables);
  const shelf = createDiskShelf();
  const store = new EntryStore(shelf);
  const summary = new Summary();
  const place = createSequencer();
  const states: Entry[] = [];
  let start: Extract<RunEvent, { type: 'run'; state: 'starting' }> | undefined;
  let last = { t: 0, at: performance.now() };

  function graph(): FlatGraph {
    return app.graphs.find(({ name }) => name === start?.graph)?.flat ?? { nodes: [], edges: [] };
  }

  function settings(): RecordedSettings {
    return graph().nodes.map(({ name, addon, property }) => ({
      node: name,
      addon,
      property: redactor.settings(settingsOf(app, { addon, property })),
    }));
  }

  function recordingOptions(audio: boolean): RecordingOptions {
    const inferred = graph().edges.flatMap(({ from, to, kind, name, inferred }) =>
      inferred ? [{ from, to, kind, name }] : [],
    );
    return { app: app.name, settings: settings(), inferred, start, audio };
  }

  return {
    record(raw) {
      const event = redactor.event(raw);
      if (event.type === 'run' && event.state === 'starting') {
        start = event;
        summary.useSettings(settings());
      }
      const { kept, pcm } = splitAudio(event);
      const entry = place(kept);
      // The samples may be a view of a far larger buffer, which its owner is free to reuse.
      store.append(entry, pcm && new Uint8Array(pcm));
      summary.add(entry);
      if (STATES.includes(entry.type) && states.push(entry) > MOST_STATES) states.shift();
      last = { t: event.t, at: performance.now() };
      return event;
    },
    learn: redactor.learn,
    redact: redactor.text,
    diagnose(turn) {
      const diagnosis = summary.diagnosisOf(turn);
      return diagnosis && inEnglish(diagnosis);
    },
    sawFault(turn) {
      const diagnosis = summary.diagnosisOf(turn);
      return diagnosis !== undefined && !diagnosis.vague;
    },
    close: shelf.close,
    reader: createReader(store),
    overview: () => summary.overview(last.t + performance.now() - last.at),
    hasGaps: shelf.hasGaps,
    recording: ({ audio }) => writeRecording(store, recordingOptions(audio)),
    latestRecording(mostBytes) {
      const { microphones } = summary.evidence.path;
      // Whatever passes the microphone's audio on has it too.
      const passing = audioReceivers({ nodes: start?.nodes ?? [], edges: summary.evidence.edges }, microphones);
      const { voices } = summary.evidence.path;
      const leftOut = [...microphones, ...passing].filter((node) => !voices.includes(node));
      return writeLatest(store, { ...recordingOptions(true), microphones: leftOut, mostBytes, states });
    },
  };
}
