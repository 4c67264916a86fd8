import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import type { Args } from '../../../shared/contract/contract';
import type { ServerOverview } from '../../../shared/contract/launch';
import { isJsonObject, type JsonObject } from '../../../shared/model/json';
import { DEFAULT_SERVER_URL } from '../../../shared/model/run-requests';
import { call } from '../../core/backend/client';
import { getPreference, setPreference } from '../../core/backend/preferences';
import { backendQuery, invalidate } from '../../core/backend/queries';
import { showGraph } from '../../core/document/selection';
import { currentApp } from '../../core/document/store';
import { isActive } from '../../core/run/store';
import { Banner, Button, Dialog, Field, Input, Select, showError, showModal, Textarea, toast } from '../../ui';
import { shownGraph, startRun } from './start';
import { t } from './strings';

const URL_PREFERENCE = 'run.serverUrl';

export async function openServer(): Promise<void> {
  const request = await showModal<Args<'run.start'>>((done) => <ServerDialog done={done} />);
  if (!request) return;
  showGraph({ graph: request.graph });
  await startRun(request);
}

function parseOverrides(text: string): Record<string, JsonObject> | undefined {
  try {
    const value: unknown = JSON.parse(text.trim() || '{}');
    return isJsonObject(value) && Object.values(value).every(isJsonObject)
      ? (value as Record<string, JsonObject>)
      : undefined;
  } catch {
    return undefined;
  }
}

function ServerDialog({ done }: { done(request?: Args<'run.start'>): void }): ReactNode {
  const [url, setUrl] = useState(getPreference<string>(URL_PREFERENCE) ?? DEFAULT_SERVER_URL);
  const [chosen, setChosen] = useState(shownGraph());
  const [overridesText, setOverridesText] = useState('');
  const [serverUrl, setServerUrl] = useState('');
  const overview = useQuery({ ...backendQuery('server.overview', { url: serverUrl }), enabled: serverUrl !== '' });
  const data = overview.isSuccess ? overview.data : undefined;
  const refresh = (): void => void invalidate('server.overview');
  useEffect(() => {
    if (overview.isSuccess) setPreference(URL_PREFERENCE, serverUrl);
  }, [overview.isSuccess, serverUrl]);
  const inApp = (name: string): boolean => currentApp().graphs.some((graph) => graph.name === name);
  const startable = data?.graphs.map(({ name }) => name).filter(inApp) ?? [];
  const graph = startable.find((name) => name === chosen) ?? startable[0];
  const overrides = parseOverrides(overridesText);

  return (
    <Dialog
      title={t('serverTitle')}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button
            variant="primary"
            disabled={!graph || !overrides || isActive()}
            onClick={() => graph && done({ graph, target: 'server', serverUrl, overrides })}
          >
            {t('start')}
          </Button>
        </>
      }
    >
      <div className="stack run-plan">
        <form
          className="run-address"
          onSubmit={(event) => {
            event.preventDefault();
            if (url.trim() === serverUrl) refresh();
            else setServerUrl(url.trim());
          }}
        >
          <Field label={t('serverUrl')}>
            <Input type="url" required value={url} onChange={(event) => setUrl(event.target.value)} />
          </Field>
          <Button type="submit" busy={overview.isFetching}>
            {t('connect')}
          </Button>
        </form>
        {serverUrl === '' && <p className="muted">{t('serverHint')}</p>}
        {overview.error && <Banner tone="danger">{overview.error.message}</Banner>}
        {data && (
          <>
            <Field label={t('graph')}>
              <Select value={graph} onChange={(event) => setChosen(event.target.value)}>
                {data.graphs.map(({ name }) => (
                  <option key={name} value={name} disabled={!inApp(name)}>
                    {inApp(name) ? name : `${name} (${t('notInApp')})`}
                  </option>
                ))}
              </Select>
            </Field>
            <Field label={t('overrides')} hint={t('overridesHint')} error={overrides ? undefined : t('overridesWrong')}>
              <Textarea
                className="mono"
                rows={3}
                value={overridesText}
                onChange={(event) => setOverridesText(event.target.value)}
              />
            </Field>
            <Channels url={serverUrl} channels={data.channels} refresh={refresh} />
          </>
        )}
      </div>
    </Dialog>
  );
}

function Channels({
  url,
  channels,
  refresh,
}: Pick<ServerOverview, 'channels'> & { url: string; refresh(): void }): ReactNode {
  async function ping(channel: string): Promise<void> {
    const alive = await call('server.ping', { url, channel });
    toast(t(alive ? 'alive' : 'gone', { channel }), { tone: alive ? 'success' : 'warning' });
    if (!alive) refresh();
  }
  return (
    <section aria-label={t('channels')}>
      <h3 className="section-title">{t('channels')}</h3>
      {channels.length === 0 && <p className="muted">{t('noChannels')}</p>}
      <ul className="run-list">
        {channels.map(({ name: channel, createdAt }) => (
          <li key={channel} className="row">
            <span className="mono truncate">{channel}</span>
            <span className="muted spacer">{new Date(createdAt * 1000).toLocaleTimeString()}</span>
            <Button size="small" onClick={() => ping(channel).catch(showError)}>
              {t('ping')}
            </Button>
            <Button size="small" onClick={() => call('server.stop', { url, channel }).then(refresh, showError)}>
              {t('stop')}
            </Button>
          </li>
        ))}
      </ul>
    </section>
  );
}
