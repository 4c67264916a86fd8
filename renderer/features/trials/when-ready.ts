import type { Candidate } from '../../../shared/trials/model';
import { ensureTrusted } from '../../core/document/trust';
import { invoke } from '../../core/registry';
import { showError } from '../../ui';
import { showTrials } from './open';

/**
 * Makes the handler of a button that runs the app's code. It first asks for trust, and for whatever these addons lack.
 */
export function whenReady(candidates: Candidate[], start: () => Promise<void>): () => void {
  const go = async (): Promise<void> => {
    if (!(await ensureTrusted())) return;
    for (const { addon, property } of candidates) if (!(await invoke('readiness.ensureAddon', addon, property))) return;
    showTrials();
    await start();
  };
  return () => void go().catch(showError);
}
