import { CAUSES, type Diagnosis } from '../../../shared/diagnosis/causes';
import { defineStrings } from '../../ui/i18n/strings';

const t = defineStrings('causes', {
  ...CAUSES,
  changedSince: ['That has changed since. At the time: {{text}}', '此后已有改动。当时：{{text}}'],
});

export function diagnosisText({ cause, values, changedSince }: Diagnosis): string {
  const text = t(cause, values);
  return changedSince ? t('changedSince', { text }) : text;
}
