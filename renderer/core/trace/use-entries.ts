import { useQuery } from '@tanstack/react-query';
import { useEffect, useId } from 'react';
import { shallow } from 'zustand/shallow';
import { errorMessage } from '../../../shared/model/errors';
import type { EntryFilter } from '../../../shared/trace/filter';
import type { EntryPage, TraceReader } from '../../../shared/trace/reader';

export const PAGE = 50;
const PAGES_LOADED = 4;

interface Request {
  reader: TraceReader;
  filter: EntryFilter;
  offset: number;
  /** The number of entries in the trace. The rows are loaded again when it changes. */
  size: number;
}

export interface Loaded extends EntryPage {
  offset: number;
  /** The rows answer this filter, which lags behind the one asked for. */
  filter?: EntryFilter;
  error?: string;
}

const NOTHING_LOADED: Loaded = { total: 0, offset: 0, entries: [] };

async function load({ reader, filter, offset }: Request): Promise<Loaded> {
  const page = await reader
    .query({ filter, offset, limit: PAGE * PAGES_LOADED })
    .catch((error) => ({ total: 0, entries: [], error: errorMessage(error) }));
  return { ...page, offset, filter };
}

/** Loads the rows around `offset`. */
export function useEntries(request: Request): Loaded {
  // The request is left out of the key, so that one query is under way at a time and a busy run cannot pile them up.
  const { data, isFetching, refetch } = useQuery({
    queryKey: ['trace.query', useId()],
    queryFn: async () => ({ request, loaded: await load(request) }),
    structuralSharing: false,
  });
  const outdated = !isFetching && !shallow(data?.request, request) ? data : undefined;
  useEffect(() => {
    if (outdated) void refetch();
  }, [outdated, refetch]);
  return data?.loaded ?? NOTHING_LOADED;
}
