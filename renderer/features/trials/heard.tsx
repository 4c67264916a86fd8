import type { ReactNode } from 'react';
import { RECOGNISER } from '../../../shared/model/recogniser';
import { differencesIn, type HeardLine } from '../../../shared/trials/hearing';
import type { Comparison } from '../../../shared/trials/model';
import { invoke } from '../../core/registry';
import { Banner, Button, showError, toast } from '../../ui';
import { t } from './strings';

export function Heard({ line }: { line: HeardLine }): ReactNode {
  return (
    <>
      <div className="muted">{line.heard ? t('heard', { text: line.heard }) : t('heardNothing')}</div>
      {line.errors > 0 && <div className="trial-warning">{differencesIn(line).join('; ')}</div>}
    </>
  );
}

async function fetchRecogniser(): Promise<void> {
  if (await invoke('readiness.ensureAddon', RECOGNISER)) toast(t('recogniserReady'));
}

export function WhyNotHeard({ voices }: Comparison): ReactNode {
  const hearing = voices.find((voice) => voice.hearing?.whyNot)?.hearing;
  if (!hearing) return null;
  if (!hearing.needsRecogniser) return <Banner tone="warning">{hearing.whyNot}</Banner>;
  const action = (
    <Button size="small" onClick={() => fetchRecogniser().catch(showError)}>
      {t('fetchRecogniser')}
    </Button>
  );
  return <Banner actions={action}>{t('needsRecogniser')}</Banner>;
}
