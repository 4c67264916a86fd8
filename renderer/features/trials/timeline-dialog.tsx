import type { ReactNode } from 'react';
import type { CheckResult } from '../../../shared/trials/model';
import { Badge, Dialog } from '../../ui';
import { t } from './strings';

interface TimelineProps {
  check: CheckResult;
  label: string;
  onClose(): void;
}

function reveal(row: HTMLElement | null): void {
  row?.scrollIntoView({ block: 'nearest' });
}

export function TimelineDialog({ check, label, onClose }: TimelineProps): ReactNode {
  return (
    <Dialog
      title={t('timelineOf', { check: check.name, name: label })}
      description={check.detail}
      size="large"
      onClose={onClose}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <table className="table trial-timeline" aria-label={t('timeline')} tabIndex={0}>
        <thead>
          <tr>
            <th className="number">{t('time')}</th>
            <th>{t('direction')}</th>
            <th>{t('message')}</th>
            <th>{t('content')}</th>
          </tr>
        </thead>
        <tbody>
          {check.timeline?.map((row, index) => (
            <tr
              key={index}
              ref={row.offending ? reveal : undefined}
              className={row.offending ? 'trial-offending' : undefined}
            >
              <td className="number">{row.t} ms</td>
              <td>{t(`direction.${row.direction}`)}</td>
              <td>
                {row.name} {row.offending && <Badge tone="danger">{t('atFault')}</Badge>}
              </td>
              <td className="mono">{row.summary}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Dialog>
  );
}
