import { create } from 'zustand';
import type { TrialsState } from '../../../shared/contract/trials';
import type { Candidate } from '../../../shared/trials/model';
import { call, on } from '../../core/backend/client';
import { useDocument } from '../../core/document/store';
import { showError } from '../../ui';

export type TrialTab = 'conformance' | 'compare' | 'scenarios';

interface Setup {
  tab: TrialTab;
  /** Until the user has chosen, the graph's own voices are on trial. */
  chosen?: Candidate[];
  /** `guide`, `all`, or the name of one check. */
  checks: string;
  /** A built-in script's name, `own` or `conversation`. */
  script: string;
  ownScript: string;
  rounds: number;
  blind: boolean;
}

/** What the backend has measured. */
export const useTrials = create<TrialsState>(() => ({
  conformance: [],
  comparison: null,
  scenarios: [],
  progress: null,
}));

/** What the user has set up. It outlives the panel, which is unmounted behind other tabs. */
export const useSetup = create<Setup>(() => ({
  tab: 'conformance',
  checks: 'all',
  script: 'everyday',
  ownScript: '',
  rounds: 3,
  blind: false,
}));

export function followTrials(): void {
  on('trials.changed', (change) => useTrials.setState(change));
  call('trials.current').then((state) => useTrials.setState(state), showError);
  useDocument.subscribe(({ app }, before) => {
    if (app?.snapshot.root !== before.app?.snapshot.root) useSetup.setState({ chosen: undefined });
  });
}
