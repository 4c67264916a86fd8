import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { LiveChannel } from '../../../shared/contract/launch';
import { BRIDGE_ADDON } from '../../../shared/model/bridge';
import { backendQuery } from '../../core/backend/queries';
import { showGraph } from '../../core/document/selection';
import { settled, useDocument } from '../../core/document/store';
import { ensureTrusted } from '../../core/document/trust';
import { Banner, Button, Dialog, showModal } from '../../ui';
import { BridgeChangeDialog } from './bridge-change-dialog';
import { startRun } from './start';
import { t } from './strings';

/** Adds the bridge to a graph or removes it, lists the agents whose bridges call, and joins one. */
export async function openAttach(graph: string): Promise<void> {
  if (!(await ensureTrusted())) return;
  await settled();
  const live = await showModal<LiveChannel>((done) => <AttachDialog graph={graph} done={done} />);
  if (!live) return;
  showGraph({ graph: live.graph });
  await startRun({ graph: live.graph, target: 'attached', channel: live.channel });
}

function AttachDialog({ graph, done }: { graph: string; done(live?: LiveChannel): void }): ReactNode {
  const nodes = useDocument(({ app }) => app?.graphs.find(({ name }) => name === graph)?.flat.nodes);
  const bridge = nodes?.find(({ addon }) => addon === BRIDGE_ADDON);
  const [removing, setRemoving] = useState(false);
  if (!bridge || removing) {
    const close = (): void => done();
    return (
      <BridgeChangeDialog graph={graph} adding={!removing} onClose={close} onDone={removing ? close : undefined} />
    );
  }
  return (
    <Dialog
      title={t('attachTitle')}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => setRemoving(true)}>{t('removeBridgeAsk')}</Button>
          <span className="spacer" />
          <Button onClick={() => done()}>{t('close')}</Button>
        </>
      }
    >
      <div className="stack run-plan">
        <p>{t('attachHint', { graph, address: String(bridge.property.address) })}</p>
        <LiveChannels onJoin={done} />
      </div>
    </Dialog>
  );
}

function LiveChannels({ onJoin }: { onJoin(live: LiveChannel): void }): ReactNode {
  // Each answer takes a moment of listening, so the next is asked for at once.
  const { data, error } = useQuery({
    ...backendQuery('bridge.channels'),
    refetchInterval: ({ state }) => (state.error ? 3000 : 100),
  });
  return (
    <section aria-label={t('liveChannels')}>
      <h3 className="section-title">{t('liveChannels')}</h3>
      {error && <Banner tone="danger">{error.message}</Banner>}
      {data?.notes.map((note) => (
        <Banner key={note} tone="warning">
          {note}
        </Banner>
      ))}
      {!data?.channels.length && !error && <p className="muted">{t('waitingForAgents')}</p>}
      <ul className="run-list">
        {data?.channels.map((live) => (
          <li key={live.channel} className="row">
            <span className="mono truncate">{live.channel}</span>
            <span className="muted spacer truncate">
              {live.graph} · {new Date(live.since * 1000).toLocaleTimeString()}
            </span>
            <Button
              size="small"
              variant="primary"
              aria-label={t('joinChannel', { channel: live.channel })}
              onClick={() => onJoin(live)}
            >
              {t('join')}
            </Button>
          </li>
        ))}
      </ul>
    </section>
  );
}
