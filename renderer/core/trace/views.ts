import { create, type StoreApi, type UseBoundStore } from 'zustand';
import type { EntryFilter, LogFilter, MessageFilter } from '../../../shared/trace/filter';
import { showPanel } from '../dock';
import { select } from '../document/selection';
import { onOtherTrace } from './shown';

/** A view is what a list shows. It outlives the panel, which is unmounted while another tab is in front. */
export interface ListView<Filter extends EntryFilter> {
  filter: Filter;
  /** The `seq` of the chosen entry. */
  selected?: number;
  /** Asks the list to go to the entry nearest to this `seq`, and to choose it. */
  goTo?: number;
}

export type ListStore<Filter extends EntryFilter> = UseBoundStore<StoreApi<ListView<Filter>>>;

export const useMessagesView = create<ListView<MessageFilter>>(() => ({ filter: { type: 'message' } }));
export const useLogsView = create<ListView<LogFilter>>(() => ({ filter: { type: 'log' } }));

onOtherTrace(() => {
  useMessagesView.setState({ filter: { type: 'message' } }, true);
  useLogsView.setState({ filter: { type: 'log' } }, true);
});

export function showMessages({ seq, ...filter }: Omit<MessageFilter, 'type'> & { seq?: number }): void {
  select({});
  useMessagesView.setState({ filter: { type: 'message', ...filter }, goTo: seq }, true);
  showPanel('messages');
}

export function showLogs({ seq, ...filter }: Omit<LogFilter, 'type'> & { seq?: number }): void {
  useLogsView.setState({ filter: { type: 'log', ...filter }, goTo: seq }, true);
  showPanel('logs');
}
