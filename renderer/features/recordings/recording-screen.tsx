import { ArrowRightLeft, ScrollText, X } from 'lucide-react';
import { type ReactNode, Suspense, useMemo } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import type { GraphBody } from '../../../shared/model/app';
import type { Recording } from '../../../shared/recording/reader';
import { recordedBody } from '../../../shared/recording/recorded-body';
import { ReadOnlyCanvas } from '../../canvas/read-only-canvas';
import { dockPanels, showPanel, useActivePanel } from '../../core/dock';
import { select, useSelection } from '../../core/document/selection';
import { useLive } from '../../core/run/live';
import { useRun } from '../../core/run/store';
import { Detail } from '../../core/trace/controls';
import { showLogs, showMessages } from '../../core/trace/views';
import { Badge, Banner, Boundary, Button, EmptyState, RoleIcon, Tabs } from '../../ui';
import { LogFindings, LogTitle } from './log-header';
import { closeRecording, useLog } from './open';
import { Scrubber } from './scrubber';
import { t } from './strings';
import './recordings.css';

const PANELS = ['conversation', 'connections', 'messages', 'timeline', 'logs'];

function RecordingTitle({
  recording: { name, header, graph },
}: {
  recording: Recording & { name: string };
}): ReactNode {
  const date = new Date(header.savedAt).toLocaleString(document.documentElement.lang || undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return (
    <>
      <Badge tone="accent">{t('recording')}</Badge>
      <h2 className="truncate">
        {header.app} ▸ {graph.graph}
      </h2>
      <span className="muted truncate">
        {name}, {t('saved', { date })}
      </span>
      {!header.audio && <Badge>{t('noAudio')}</Badge>}
      <span className="spacer" />
    </>
  );
}

export function RecordingScreen(): ReactNode {
  const recording = useRun((state) => state.recording);
  const log = useLog(({ opened }) => opened);
  const body = useMemo(() => recording && recordedBody(recording), [recording]);
  if (!recording || !body) return null;
  const { header, graph, cutShort } = recording;
  return (
    <section className="recording" aria-label={t(log ? 'log' : 'recording')}>
      <div className="toolbar">
        {log ? <LogTitle opened={log} /> : <RecordingTitle recording={recording} />}
        <Button icon={X} onClick={closeRecording}>
          {t(log ? 'closeLog' : 'close')}
        </Button>
      </div>
      {log && <LogFindings opened={log} />}
      {cutShort && <Banner tone="warning">{t('cutShort')}</Banner>}
      {header.startMissing && <Banner>{t('startMissing')}</Banner>}
      <Group orientation="vertical">
        <Panel minSize={120}>
          <div className="recording-stage">
            <div className="recording-canvas">
              <Boundary>
                {body.nodes.length > 0 ? (
                  <ReadOnlyCanvas key={log?.log.sessions.indexOf(log.session)} body={body} graph={graph.graph} />
                ) : (
                  <EmptyState title={t('noNodes')} />
                )}
              </Boundary>
            </div>
            <NodeDetail body={body} />
          </div>
        </Panel>
        <Separator className="divider" aria-label={t('resize')} />
        <Panel defaultSize="48%" minSize={180}>
          <div className="recording-dock">
            <Scrubber recording={recording} />
            <RecordingTabs />
          </div>
        </Panel>
      </Group>
    </section>
  );
}

function RecordingTabs(): ReactNode {
  const active = useActivePanel() ?? '';
  const tabs = dockPanels()
    .filter(({ id }) => PANELS.includes(id))
    .map(({ id, title, icon, Badge: Count, Content }) => ({
      id,
      icon,
      title: title(),
      badge: Count && <Count />,
      content: (
        <Boundary>
          <Suspense>
            <Content />
          </Suspense>
        </Boundary>
      ),
    }));
  return (
    <Tabs label={t('panels')} tabs={tabs} value={PANELS.includes(active) ? active : 'timeline'} onChange={showPanel} />
  );
}

function NodeDetail({ body }: { body: GraphBody }): ReactNode {
  const name = useSelection(({ nodes }) => nodes[0]);
  const live = useLive(({ nodes }) => nodes[name ?? '']);
  const settingsUnknown = useLog(({ opened }) => opened?.session.onGivenGraph === false);
  const node = body.nodes.find(({ id }) => id === name);
  if (node?.type !== 'extension') return null;
  const heading = (
    <>
      <RoleIcon role={node.role} />
      <h3 className="truncate">{node.name}</h3>
      <span className="muted truncate">{node.addon}</span>
    </>
  );
  return (
    <Detail label={t('nodeOf', { node: node.name })} heading={heading} actions={null} onClose={() => select({})}>
      {live && live.addon !== node.addon && <p className="muted">{t('ranAs', { addon: live.addon })}</p>}
      {live?.error && <Banner tone="warning">{live.error}</Banner>}
      <div className="row">
        <Button size="small" icon={ArrowRightLeft} onClick={() => showMessages({ node: node.name })}>
          {t('messages')}
        </Button>
        <Button size="small" icon={ScrollText} onClick={() => showLogs({ node: node.name })}>
          {t('logs')}
        </Button>
      </div>
      <h4 className="section-title">{t('settings')}</h4>
      {Object.keys(node.property).length > 0 ? (
        <pre className="trace-text">{JSON.stringify(node.property, null, 2)}</pre>
      ) : (
        <p className="muted">{t(settingsUnknown ? 'settingsUnknown' : 'noSettings')}</p>
      )}
    </Detail>
  );
}
