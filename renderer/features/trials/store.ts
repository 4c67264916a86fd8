import { CancelledError, queryOptions, useQuery } from '@tanstack/react-query';
import { create } from 'zustand';
import type { TrialsState } from '../../../shared/contract/trials';
import type { Candidate, EarlierTrial } from '../../../shared/trials/model';
import { call, on } from '../../core/backend/client';
import { backendQuery, queryClient } from '../../core/backend/queries';
import { useDocument } from '../../core/document/store';
import { showError } from '../../ui';

export type TrialTab = 'conformance' | 'compare' | 'scenarios';

interface Setup {
  tab: TrialTab;
  /** This is `guide`, `all`, a group, or the name of one check. Until it is chosen, the last results decide. */
  checks?: string;
  /** The results are compared with the earlier trial of this date. */
  baseline?: string;
  /** This is a built-in script's name, `own` or `conversation`. */
  script: string;
  /** Until it is typed, the last comparison's is used. */
  ownScript?: string;
  rounds: number;
  blind: boolean;
}

const NO_TRIALS: TrialsState = { conformance: [], comparison: null, scenarios: [], earlier: [], progress: null };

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

const chosenQuery = queryOptions({
  ...backendQuery('trials.chosen'),
  staleTime: Number.POSITIVE_INFINITY,
  gcTime: Number.POSITIVE_INFINITY,
});

/** Gives null if the user has never chosen, and undefined while that is not yet known. */
export function useChosenVoices(): Candidate[] | null | undefined {
  return useQuery(chosenQuery).data;
}

export function chooseVoices(candidates: Candidate[]): void {
  void queryClient.cancelQueries(chosenQuery, { revert: false });
  queryClient.setQueryData(chosenQuery.queryKey, candidates);
  call('trials.choose', { candidates }).catch(showError);
}

export function useBaseline(): EarlierTrial | undefined {
  const baseline = useSetup((setup) => setup.baseline);
  return useTrials().earlier.find(({ date }) => date === baseline);
}

/** The user's setup outlives the panel, which is unmounted behind other tabs. */
export const useSetup = create<Setup>(() => ({
  tab: 'conformance',
  script: 'everyday',
  rounds: 3,
  blind: false,
}));

export function followTrials(): void {
  on('trials.changed', (change) =>
    queryClient.setQueryData(trialsQuery.queryKey, (state) => state && { ...state, ...change }),
  );
  queryClient.fetchQuery(trialsQuery).catch((error: unknown) => {
    // An app that opens meanwhile calls this read off.
    if (!(error instanceof CancelledError)) showError(error);
  });
  useDocument.subscribe(({ app }, before) => {
    if (app?.snapshot.root === before.app?.snapshot.root) return;
    for (const { queryKey } of [chosenQuery, trialsQuery]) void queryClient.resetQueries({ queryKey });
  });
}
