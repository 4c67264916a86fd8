import { CAUSES, type Diagnosis } from '../../../shared/diagnosis/causes';
import { ABOUT_WIRES } from '../../../shared/diagnosis/changed-since';
import { defineStrings } from '../../ui/i18n/strings';

const t = defineStrings('causes', {
  ...CAUSES,
  rewired: ['The wires or nodes that this turn lacked have been changed since.', '本轮所缺的连线或节点此后已有改动。'],
  renewed: [
    '{{node}} has been restarted, replaced or removed since. Before that: {{text}}',
    '{{node}} 此后已重启、被替换或被删除。此前：{{text}}',
  ],
});

export function diagnosisText({ cause, values, changedSince }: Diagnosis): string {
  const text = t(cause, values);
  return !changedSince
    ? text
    : t(ABOUT_WIRES.includes(cause) ? 'rewired' : 'renewed', { node: values.node ?? '', text });
}
