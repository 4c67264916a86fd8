import { RECOGNISER } from '../../../shared/model/recogniser';
import { invoke } from '../../core/registry';
import { useRun } from '../../core/run/store';

/** Offers to fetch the offline recogniser if a stand-in needs it to hear. Gives whether speech will be understood. */
export async function ensureHearing(): Promise<boolean> {
  const { nodes } = useRun.getState().status;
  const typed = Object.values(nodes).some(({ standIn }) => standIn === 'typed-text' || standIn === 'realtime');
  return typed ? invoke('readiness.ensureAddon', RECOGNISER) : true;
}
