import type { ReactNode } from 'react';
import { runCommand } from '../../core/commands';
import { isRunning, useRun } from '../../core/run/store';
import { Banner, Button } from '../../ui';
import { useChangedSettings } from './follow-settings';
import { t } from './strings';

/** Says that the running agent is no longer the graph that is shown. */
export function OutOfDateBanner(): ReactNode {
  const status = useRun((run) => run.status);
  const [waiting] = useChangedSettings(({ nodes }) => nodes).filter((node) => Object.hasOwn(status.nodes, node));
  const { why, ...values } =
    status.outOfDate ?? (waiting ? { why: 'settings' as const, node: waiting } : { why: undefined });
  if (!why || !isRunning(status)) return null;
  const again = (
    <Button size="small" onClick={() => runCommand('run.again')}>
      {t('restart')}
    </Button>
  );
  return (
    <Banner tone="warning" actions={again}>
      {t('outOfDate')} {t(`outOfDate.${why}`, values as Record<string, string>)}
    </Banner>
  );
}
