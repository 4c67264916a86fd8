import type { ReactNode } from 'react';
import type { Diagnosis } from '../../../shared/diagnosis/causes';
import { useRun } from '../../core/run/store';
import { diagnosisText } from '../../core/trace/diagnosis';
import { showLogs, showMessages } from '../../core/trace/views';
import { Banner, Button } from '../../ui';
import { defineStrings } from '../../ui/i18n/strings';

const t = defineStrings('diagnosis', {
  message: ['Show the message', '查看消息'],
  log: ['Show the log', '查看日志'],
});

/** Shows a diagnosis, with a button that goes to its evidence. */
export function DiagnosisBanner({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
  const { evidence, values, vague } = diagnosis;

  function showEvidence(): void {
    const { node } = values;
    if (evidence?.type === 'message') showMessages({ seq: evidence.seq });
    else showLogs({ node, seq: evidence?.seq });
  }

  const action = (evidence || values.node) && (
    <Button size="small" onClick={showEvidence}>
      {t(evidence?.type ?? 'log')}
    </Button>
  );
  return (
    <Banner tone={vague || diagnosis.changedSince ? 'warning' : 'danger'} actions={action}>
      {diagnosisText(diagnosis)}
    </Banner>
  );
}

/** Unheard speech and a missing greeting start no turn, so nothing in the conversation could carry its diagnosis. */
export function UnheardBanner(): ReactNode {
  const diagnosis = useRun(({ trace, recording }) =>
    !recording && trace?.state === 'running' ? trace.diagnosis : undefined,
  );
  return diagnosis && <DiagnosisBanner diagnosis={diagnosis} />;
}

/** The agent may well speak here, where stand-ins hide what would leave it deaf or mute on TEN's runtime. */
export function HiddenFaultBanners(): ReactNode {
  const faults = useRun(({ trace, recording }) =>
    !recording && trace?.state === 'running' ? trace.hiddenFaults : undefined,
  );
  return faults?.map((fault) => (
    <Banner key={diagnosisText(fault)} tone="danger">
      {diagnosisText(fault)}
    </Banner>
  ));
}
