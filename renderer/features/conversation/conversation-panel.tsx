import { Ear, MessagesSquare, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { runCommand } from '../../core/commands';
import { showPanel } from '../../core/dock';
import { useSelection } from '../../core/document/selection';
import { isActive, useRun } from '../../core/run/store';
import { Banner, Button, EmptyState } from '../../ui';
import { Composer } from './composer';
import { t } from './strings';
import { Transcript } from './transcript';
import './conversation.css';

function NothingSaid(): ReactNode {
  const status = useRun((run) => run.status);
  const hasGraph = useSelection(({ graph }) => graph !== undefined);
  if (status.state === 'starting') return <EmptyState title={t('starting', { graph: status.graph ?? '' })} />;
  if (isActive(status)) return <EmptyState icon={Ear} title={t('listening')} hint={t('listeningHint')} />;
  return (
    <EmptyState icon={MessagesSquare} title={t('idle')} hint={t('idleHint')}>
      <Button icon={Play} disabled={!hasGraph} onClick={() => runCommand('run.start')}>
        {t('runGraph')}
      </Button>
    </EmptyState>
  );
}

export function ConversationPanel(): ReactNode {
  const recorded = useRun(({ recording }) => recording?.conversation);
  if (!recorded) return <LiveConversation />;
  return (
    <div className="conversation">
      {recorded.length > 0 ? <Transcript /> : <EmptyState icon={MessagesSquare} title={t('nothingRecorded')} />}
    </div>
  );
}

function LiveConversation(): ReactNode {
  const error = useRun(({ status }) => (status.state === 'failed' ? status.error : undefined));
  const active = useRun(({ status }) => isActive(status));
  const said = useRun(({ conversation }) =>
    conversation.some((event) => event.type !== 'turn' || event.phase === 'end'),
  );
  return (
    <div className="conversation">
      {error && (
        <Banner
          tone="danger"
          actions={
            <Button size="small" onClick={() => showPanel('logs')}>
              {t('showLogs')}
            </Button>
          }
        >
          {t('failed', { error })}
        </Banner>
      )}
      {said ? <Transcript /> : <NothingSaid />}
      {(said || active) && <Composer />}
    </div>
  );
}
