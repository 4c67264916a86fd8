import { queryOptions, useQuery } from '@tanstack/react-query';
import { create } from 'zustand';
import type { TrialsState } from '../../../shared/contract/trials';
import type { Candidate } from '../../../shared/trials/model';
import { on } from '../../core/backend/client';
import { backendQuery, queryClient } from '../../core/backend/queries';
import { useDocument } from '../../core/document/store';
import { showError } from '../../ui';

export type TrialTab = 'conformance' | 'compare' | 'scenarios';

interface Setup {
  tab: TrialTab;
  /** Until the user has chosen, the graph's own voices are on trial. */
  chosen?: Candidate[];
  /** This is `guide`, `all`, or the name of one check. */
  checks: string;
  /** This is a built-in script's name, `own` or `conversation`. */
  script: string;
  ownScript: string;
  rounds: number;
  blind: boolean;
}

const NO_TRIALS: TrialsState = { conformance: [], comparison: null, scenarios: [], progress: null };

// A comparison carries its audio, so events bring the parts that changed and the whole is read only once.
const trialsQuery = queryOptions({
  ...backendQuery('trials.current'),
  staleTime: Number.POSITIVE_INFINITY,
  gcTime: Number.POSITIVE_INFINITY,
  structuralSharing: false,
});

/** Reads what the backend has measured. */
export function useTrials(): TrialsState {
  return useQuery(trialsQuery).data ?? NO_TRIALS;
}

/** The user's setup outlives the panel, which is unmounted behind other tabs. */
export const useSetup = create<Setup>(() => ({
  tab: 'conformance',
  checks: 'all',
  script: 'everyday',
  ownScript: '',
  rounds: 3,
  blind: false,
}));

export function followTrials(): void {
  on('trials.changed', (change) =>
    queryClient.setQueryData(trialsQuery.queryKey, (state) => state && { ...state, ...change }),
  );
  queryClient.fetchQuery(trialsQuery).catch(showError);
  useDocument.subscribe(({ app }, before) => {
    if (app?.snapshot.root !== before.app?.snapshot.root) useSetup.setState({ chosen: undefined });
  });
}
