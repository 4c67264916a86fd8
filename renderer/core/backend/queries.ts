import { QueryClient, type QueryFilters } from '@tanstack/react-query';
import type { Args, CallName, EventName, Result } from '../../../shared/contract/contract';
import { call, on } from './client';

// The backend is on this machine, so neither a retry nor the state of the network matters.
// An answer is dropped with its last reader, because most of them come from files that may change unseen.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: false, refetchOnWindowFocus: false, networkMode: 'always', gcTime: 0 },
    mutations: { networkMode: 'always' },
  },
});

/** These calls read the open app. Each is listed with the events after which it is asked again. */
const APP_READS: Partial<Record<CallName, EventName[]>> = {
  'workspace.addonExtras': ['workspace.replaced'],
  'workspace.folder': ['workspace.replaced'],
  'library.list': ['library.changed'],
  'workspace.diskTexts': ['workspace.replaced', 'workspace.changed'],
  'readiness.graph': ['workspace.replaced'],
  'readiness.addons': ['workspace.replaced'],
  'launch.plan': ['workspace.replaced'],
  'launch.scripts': ['workspace.replaced'],
  'trials.scenarios': ['workspace.replaced'],
};

/** Gives the options with which `useQuery` makes a call that only reads. */
export function backendQuery<Name extends CallName>(
  name: Name,
  ...args: Args<Name> extends void ? [] : [Args<Name>]
): { queryKey: unknown[]; queryFn(): Promise<Result<Name>> } {
  return { queryKey: [name, ...args], queryFn: () => call(name, ...args) };
}

/** Makes the readers of a call ask again, and resolves when they have their answers. */
export async function invalidate(name: CallName): Promise<void> {
  const filters: QueryFilters = { queryKey: [name] };
  // A first answer that is still on its way may be older than the change, and would otherwise be accepted.
  await queryClient.cancelQueries(filters);
  await queryClient.invalidateQueries(filters);
}

/** Keeps what was read about one app from showing in the next. */
export function resetAppReads(): void {
  void queryClient.resetQueries({ predicate: ({ queryKey: [name] }) => Object.hasOwn(APP_READS, String(name)) });
}

export function invalidateOnEvents(): void {
  for (const [name, events] of Object.entries(APP_READS)) {
    for (const event of events) on(event, () => void invalidate(name as CallName));
  }
}
