import { CAUSES, type Diagnosis } from '../../../shared/diagnosis/causes';
import { defineStrings } from '../../ui/i18n/strings';
import { useRun } from '../run/store';

const t = defineStrings('causes', CAUSES);

export function diagnosisText({ cause, values }: Diagnosis): string {
  return t(cause, values);
}

/** Says in one sentence why this turn of the run gave no audio. */
export function useDiagnosis(turn: number): string | undefined {
  const diagnosis = useRun(({ trace }) => trace?.turns.find((summary) => summary.turn === turn)?.diagnosis);
  return diagnosis && diagnosisText(diagnosis);
}
