import { ChevronDown, Play, RotateCw, Square, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { runCommand } from '../../core/commands';
import { useSelection } from '../../core/document/selection';
import { isActive, useRun } from '../../core/run/store';
import { Badge, Button, IconButton, Menu } from '../../ui';
import { t } from './strings';
import './run.css';

export function RunButton(): ReactNode {
  const status = useRun((run) => run.status);
  const hasGraph = useSelection(({ graph }) => graph !== undefined);
  const { state, target } = status;

  if (isActive(status) && state !== 'idle') {
    return (
      <div className="row">
        <Badge tone={state === 'running' ? 'success' : 'neutral'} role="status" data-testid="run-state">
          {t(target === 'attached' ? `attached.${state}` : `state.${state}`)}
          {(target === 'app' || target === 'server') && ` ${t(`target.${target}`)}`}
        </Badge>
        {target !== 'attached' && (
          <IconButton
            icon={RotateCw}
            label={t('restart')}
            disabled={state !== 'running'}
            onClick={() => runCommand('run.again')}
          />
        )}
        <Button
          icon={target === 'attached' ? Unplug : Square}
          busy={state === 'stopping'}
          onClick={() => runCommand('run.stop')}
        >
          {t(target === 'attached' ? 'leave' : 'stop')}
        </Button>
      </div>
    );
  }
  if (!hasGraph) return null;
  const entry = (id: 'standIns' | 'onApp' | 'onServer' | 'attach' | 'scripts') => ({
    label: t(id),
    run: () => runCommand(`run.${id}`),
  });
  return (
    <div className="run-split">
      <Button variant="primary" icon={Play} onClick={() => runCommand('run.start')}>
        {t('run')}
      </Button>
      <Menu
        align="end"
        sections={[[entry('standIns')], [entry('onApp'), entry('onServer'), entry('attach')], [entry('scripts')]]}
      >
        <Button variant="primary" className="icon-only" icon={ChevronDown} aria-label={t('more')} />
      </Menu>
    </div>
  );
}
