import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GraphNode } from '../../../shared/model/app';
import type { NodeState } from '../../../shared/model/run-events';
import { call } from '../../core/backend/client';
import { useSelection } from '../../core/document/selection';
import { invoke } from '../../core/registry';
import { useLive } from '../../core/run/live';
import { isRunning, runningName, useRun } from '../../core/run/store';
import { Badge, Button, showError, type Tone, translate } from '../../ui';
import { applySettings, useChangedSettings } from './follow-settings';
import { t } from './strings';

const TONES: Record<NodeState, Tone> = {
  starting: 'neutral',
  running: 'success',
  failed: 'danger',
  stopped: 'neutral',
};

/** Shows how the inspected node fares in the run, if it is in one. */
export function NodeRunSection({ node }: { node: GraphNode }): ReactNode {
  const status = useRun((run) => run.status);
  const graph = useSelection((selection) => selection.graph);
  const name = runningName(status, graph, node.id) ?? '';
  const reported = useLive(({ nodes }) => nodes[name]?.error);
  const awaitsRestart = useChangedSettings(({ nodes }) => nodes.includes(name));
  const running = status.nodes[name];
  if (!running) return null;
  const unseen = status.unseen?.includes(name);
  const error = running.error?.message ?? reported;

  return (
    <section className="run-node stack" aria-label={t('inThisRun')}>
      <div className="row">
        <Badge tone={TONES[running.state]}>{t(`state.${running.state}`)}</Badge>
        {running.standIn && <Badge tone="warning">{t('standIn')}</Badge>}
        <span className="mono muted truncate">{running.addon}</span>
      </div>
      {running.dummies && <p className="muted">{t('dummies', { variables: running.dummies.join(', ') })}</p>}
      {unseen && <p className="muted">{t('unseen')}</p>}
      {error && <p className="run-node-error">{translate(error)}</p>}
      {running.error?.traceback && (
        <details>
          <summary>{t('traceback')}</summary>
          <pre className="run-output">{running.error.traceback}</pre>
        </details>
      )}
      {running.state === 'failed' && isRunning(status) && (
        <Button icon={RotateCw} onClick={() => call('run.restartNode', { node: name }).catch(showError)}>
          {t('restartNode')}
        </Button>
      )}
      {node.type === 'extension' && status.swaps.some((swap) => swap.node === name && swap.addon !== node.addon) && (
        <>
          <p className="muted">{t('fileSettings', { addon: node.addon })}</p>
          <Button onClick={() => invoke('replace.open', { node: node.id, addon: running.addon }).catch(showError)}>
            {t('swappedSettings', { addon: running.addon })}
          </Button>
        </>
      )}
      {awaitsRestart && (
        <Button icon={RotateCw} onClick={() => applySettings(name)}>
          {t('applySettings')}
        </Button>
      )}
    </section>
  );
}
