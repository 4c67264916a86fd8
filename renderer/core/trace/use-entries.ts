import { useEffect, useRef, useState } from 'react';
import { errorMessage } from '../../../shared/model/errors';
import type { EntryFilter } from '../../../shared/trace/filter';
import type { EntryPage, TraceReader } from '../../../shared/trace/reader';

export const PAGE = 50;
const PAGES_LOADED = 4;

interface Request {
  reader: TraceReader;
  filter: EntryFilter;
  offset: number;
  /** Asks again when it changes. */
  size: number;
}

export interface Loaded extends EntryPage {
  offset: number;
  /** The filter that it answers, which lags behind the one asked for. */
  filter?: EntryFilter;
  error?: string;
}

/** The rows around `offset`. One query is under way at a time, so a busy run cannot pile them up. */
export function useEntries({ reader, filter, offset, size }: Request): Loaded {
  const [loaded, setLoaded] = useState<Loaded>({ total: 0, offset: 0, entries: [] });
  const queue = useRef<{ next?: Request; busy?: boolean }>({}).current;

  useEffect(() => {
    async function drain(): Promise<void> {
      queue.busy = true;
      for (let request = queue.next; request; request = queue.next) {
        queue.next = undefined;
        const { reader, filter, offset } = request;
        const page = await reader
          .query({ filter, offset, limit: PAGE * PAGES_LOADED })
          .catch((error) => ({ total: 0, entries: [], error: errorMessage(error) }));
        setLoaded({ ...page, offset, filter });
      }
      queue.busy = false;
    }
    queue.next = { reader, filter, offset, size };
    if (!queue.busy) void drain();
  }, [queue, reader, filter, offset, size]);

  return loaded;
}
