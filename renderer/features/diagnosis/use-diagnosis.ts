import { CAUSES, type Diagnosis } from '../../../shared/diagnosis/causes';
import { useTrace } from '../../core/trace/store';
import { defineStrings } from '../../ui/i18n/strings';

const t = defineStrings('causes', CAUSES);

export function diagnosisText({ cause, values }: Diagnosis): string {
  return t(cause, values);
}

/** Why this turn of the run gave no audio, in one sentence. */
export function useDiagnosis(turn: number): string | undefined {
  const diagnosis = useTrace(({ run }) => run?.turns.find((summary) => summary.turn === turn)?.diagnosis);
  return diagnosis && diagnosisText(diagnosis);
}
