import { Summary, type TraceOverview } from '../diagnosis/summary';
import type { ConversationEvent } from '../model/run-status';
import type { Entry, KeptEvent } from '../trace/entry';
import { createReader, type TraceReader } from '../trace/reader';
import { Replay } from '../trace/replay';
import { createSequencer } from '../trace/sequencer';
import { EntryStore, type Shelf } from '../trace/store';

const MOST_CONVERSATION_EVENTS = 3000;

/** This is what the panels and the canvas show of a run that is over. */
export interface Playback {
  overview: TraceOverview;
  reader: TraceReader;
  replay: Replay;
  /** Each line stands once, with its last text. */
  conversation: ConversationEvent[];
}

function keyOf(event: ConversationEvent & Pick<Entry, 'seq'>): string {
  if (event.type === 'transcript') return `line ${event.id}`;
  return event.type === 'turn' ? `turn ${event.turn} ${event.phase}` : `swap ${event.seq}`;
}

/** Folds the events of a recording or a log into its playback. */
export class PlaybackBuilder {
  readonly summary = new Summary();
  readonly store: EntryStore;
  private readonly replay: Replay;
  private readonly place = createSequencer();
  private readonly conversation = new Map<string, ConversationEvent>();

  constructor(shelf: Shelf, mostReplayed?: number) {
    this.replay = new Replay(mostReplayed);
    this.store = new EntryStore(shelf);
  }

  add(event: KeptEvent, pcm?: Uint8Array): Entry {
    const { replay, conversation } = this;
    const entry = this.place(event);
    entry.t = Math.max(entry.t, replay.duration);
    this.store.append(entry, pcm);
    this.summary.add(entry);
    replay.add(entry);
    const swapped = entry.type === 'swap' && (entry.phase === 'done' || entry.phase === 'failed');
    if (entry.type === 'transcript' || entry.type === 'turn' || swapped) conversation.set(keyOf(entry), entry);
    if (conversation.size > MOST_CONVERSATION_EVENTS) conversation.delete(conversation.keys().next().value ?? '');
    return entry;
  }

  finish(): Playback {
    const { summary, store, replay, conversation } = this;
    store.seal();
    return {
      overview: summary.overview(replay.duration),
      reader: createReader(store),
      replay,
      conversation: [...conversation.values()],
    };
  }
}
