import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDownToLine } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import type { Entry } from '../../../shared/trace/entry';
import type { EntryFilter } from '../../../shared/trace/filter';
import { Button, classes, EmptyState, Spinner, showError } from '../../ui';
import { useRun } from '../run/store';
import { seek, useOverview, useReader } from './shown';
import { t } from './strings';
import { PAGE, useEntries } from './use-entries';
import type { ListStore } from './views';

const ROW_HEIGHT = 24;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: 1e9, Home: -1e9 };

interface EntryListProps<Filter extends EntryFilter> {
  label: string;
  view: ListStore<Filter>;
  row(entry: Entry): ReactNode;
  /** This is shown when nothing matches. */
  empty: ReactNode;
}

/** Draws a list of any length, loading only the rows in view. It follows a run until the user scrolls or chooses. */
export function EntryList<Filter extends EntryFilter>({ label, view, row, empty }: EntryListProps<Filter>): ReactNode {
  const { filter, selected, goTo } = view();
  const reader = useReader();
  const size = useOverview((overview) => overview?.size ?? 0);
  const replayed = useRun(({ recording, playhead }) => recording?.replay.sizeAt(playhead));
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [offset, setOffset] = useState(0);
  const [following, setFollowing] = useState(selected === undefined && goTo === undefined);
  const { total, entries, error, ...loaded } = useEntries({ reader, filter, offset, size });
  const settled = loaded.filter === filter;

  const rows = useVirtualizer({
    count: total,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    scrollPaddingStart: ROW_HEIGHT,
    scrollPaddingEnd: ROW_HEIGHT * 2,
  });
  const items = rows.getVirtualItems();
  const wantedOffset = Math.max(0, Math.floor((items[0]?.index ?? 0) / PAGE - 0.5) * PAGE);
  if (wantedOffset !== offset) setOffset(wantedOffset);

  function choose(entry: Entry): void {
    setFollowing(false);
    view.setState({ selected: entry.seq, goTo: undefined });
    seek(entry.t);
  }

  async function chooseAt(wanted: number, align: 'auto' | 'center'): Promise<void> {
    const index = Math.max(0, Math.min(total - 1, wanted));
    const entry =
      entries[index - loaded.offset] ?? (await reader.query({ filter, offset: index, limit: 1 })).entries[0];
    if (entry) choose(entry);
    rows.scrollToIndex(index, { align });
  }

  useEffect(() => {
    if (following && replayed === undefined && total > 0) rows.scrollToIndex(total - 1, { align: 'end' });
  }, [following, replayed, total, rows]);

  // With nothing chosen, a list that is at its end follows the run again.
  useEffect(() => {
    if (selected === undefined && goTo === undefined && (rows.range?.endIndex ?? 0) >= total - 1) setFollowing(true);
  }, [selected, filter]);

  // Acts once for each request, when the rows are there.
  useEffect(() => {
    if (goTo === undefined || !settled) return;
    reader
      .locate({ filter, seq: goTo })
      .then((index) => chooseAt(index, 'center'))
      .catch(showError);
  }, [goTo, settled]);

  // Keeps the chosen row in view under a new filter, and the playhead's row while a recording is scrubbed.
  const anchor = replayed === undefined ? selected : replayed - 1;
  useEffect(() => {
    if (anchor === undefined || !settled || view.getState().goTo !== undefined) return;
    const chosen = entries.find(({ seq }) => seq === selected);
    const seq = chosen?.t === useRun.getState().playhead ? chosen.seq : anchor;
    reader
      .locate({ filter, seq: Math.max(0, seq) })
      .then((index) => rows.scrollToIndex(Math.min(index, total - 1)))
      .catch(showError);
  }, [replayed, settled]);

  async function step(by: number): Promise<void> {
    const known = entries.findIndex(({ seq }) => seq === selected);
    const present =
      known >= 0
        ? loaded.offset + known
        : selected === undefined
          ? undefined
          : await reader.locate({ filter, seq: selected });
    await chooseAt((present ?? (by > 0 ? (rows.range?.startIndex ?? 0) - 1 : total)) + by, 'auto');
  }

  function onKeyDown(event: KeyboardEvent): void {
    const by = STEPS[event.key];
    if (event.key === 'Escape') view.setState({ selected: undefined });
    if (by === undefined) return;
    event.preventDefault();
    step(by).catch(showError);
  }

  if (error) return <EmptyState title={t('unreadable')} hint={error} />;
  if (total === 0 && settled) return empty;
  const inView = items.some(({ index }) => entries[index - loaded.offset]?.seq === selected);
  return (
    <div className="entry-list">
      <div
        ref={scroller}
        role="listbox"
        tabIndex={0}
        aria-label={label}
        aria-busy={!settled}
        aria-activedescendant={selected !== undefined && inView ? `${id}-${selected}` : undefined}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget: list }) => {
          const atEnd = list.scrollHeight - list.scrollTop - list.clientHeight < ROW_HEIGHT;
          // Rows that arrive also leave the end out of view, so only a scroll upwards means that the user has left it.
          if (atEnd ? selected === undefined : list.scrollTop < Number(list.dataset.top)) setFollowing(atEnd);
          list.dataset.top = String(list.scrollTop);
        }}
      >
        <div style={{ height: rows.getTotalSize() }} role="presentation">
          {items.map(({ index, start }) => {
            const entry = entries[index - loaded.offset];
            if (!entry) return null;
            return (
              // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list has the focus and the keys
              <div
                key={entry.seq}
                id={`${id}-${entry.seq}`}
                role="option"
                aria-selected={entry.seq === selected}
                aria-posinset={index + 1}
                aria-setsize={total}
                className={classes('entry-row', replayed !== undefined && entry.seq >= replayed && 'entry-future')}
                style={{ top: start, height: ROW_HEIGHT }}
                onClick={() => choose(entry)}
              >
                {row(entry)}
              </div>
            );
          })}
        </div>
      </div>
      {total === 0 && <Spinner label={t('searching')} />}
      {!following && replayed === undefined && (rows.range?.endIndex ?? total) < total - 1 && (
        <Button
          size="small"
          icon={ArrowDownToLine}
          className="entry-follow"
          onClick={() => {
            view.setState({ selected: undefined });
            setFollowing(true);
          }}
        >
          {t('follow')}
        </Button>
      )}
    </div>
  );
}
