import { CircleCheck, CircleMinus, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Verdict } from '../../../shared/trials/model';
import { Spinner } from '../../ui';
import { useTrials } from './store';
import { t } from './strings';

const ICONS = { pass: CircleCheck, fail: CircleX, skip: CircleMinus };

export function VerdictMark({ result }: { result: Verdict }): ReactNode {
  const Icon = ICONS[result];
  return (
    <span className={`trial-verdict trial-${result}`}>
      <Icon size={14} aria-hidden />
      {t(result)}
    </span>
  );
}

export function TrialsBadge(): ReactNode {
  return useTrials().progress !== null && <Spinner label={t('underWay')} />;
}
