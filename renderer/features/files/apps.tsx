import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { AppList, FoundApp } from '../../../shared/contract/workspace';
import { call } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { useDocument } from '../../core/document/store';
import { Banner, Button, Checkbox, pick, rankMatches, SearchInput, showError } from '../../ui';
import { moveFocusByArrows } from '../../ui/roving';
import { openApp } from './open';
import { t } from './strings';

function placeIn({ folder }: AppList, { path }: FoundApp): string {
  return path.startsWith(folder) ? path.slice(folder.length).replace(/^[\\/]/, '') : path;
}

/** Offers the other apps of the opened folder, or those around the open app. */
export async function switchApp(): Promise<void> {
  const list = await call('workspace.neighbours');
  const root = useDocument.getState().app?.snapshot.root;
  const path = await pick({
    title: t('appsIn', { folder: list.folder }),
    placeholder: t('filterApps'),
    empty: t('noApps'),
    items: list.apps.map((app) => ({
      value: app.path,
      label: app.name,
      detail: app.path === root ? t('openNow') : app.inTests ? undefined : placeIn(list, app),
      group: app.inTests ? t('testApps') : undefined,
    })),
  });
  if (path && path !== root) await openApp(path);
}

/** Lists the apps of a folder that was opened. */
export function AppsInFolder({ list }: { list: AppList }): ReactNode {
  const [query, setQuery] = useState('');
  const [withTests, setWithTests] = useState(false);
  const fixtures = list.apps.filter(({ inTests }) => inTests).length;
  const offered = list.apps.filter(({ inTests }) => withTests || !inTests);
  const found = rankMatches(offered, query, (app) => [app.name, placeIn(list, app)]);
  const open = (app: FoundApp | undefined): void => void (app && openApp(app.path).catch(showError));
  const title = t('appsIn', { folder: list.folder });
  return (
    <section className="stack" aria-label={title} onKeyDown={moveFocusByArrows}>
      <h2 className="folder-title truncate" title={list.folder}>
        {title}
      </h2>
      <SearchInput
        autoFocus
        data-roving
        label={t('filterApps')}
        value={query}
        onChange={(event) => setQuery(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && !event.nativeEvent.isComposing && open(found[0])}
      />
      {!list.complete && <Banner tone="neutral">{t('searchCut')}</Banner>}
      <ul className="recent-list app-list">
        {found.map((app) => (
          <li key={app.path}>
            <button type="button" className="list-button" data-roving title={app.path} onClick={() => open(app)}>
              <span className="app-name truncate">{app.name}</span>{' '}
              <span className="path-end muted truncate">
                <bdi>{app.inTests ? '' : placeIn(list, app)}</bdi>
              </span>{' '}
              <span className="app-graphs muted">{t('graphCount', { count: app.graphs })}</span>
            </button>
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="muted">{t('noApps')}</p>}
      {fixtures > 0 && (
        <Checkbox
          label={t('showTestApps', { number: fixtures })}
          checked={withTests}
          onChange={(event) => setWithTests(event.target.checked)}
        />
      )}
    </section>
  );
}

/** Points from an app that has no graph, such as TEN's `agents`, to the apps below it. */
export function AppsBelowBanner(): ReactNode {
  const root = useDocument(({ app }) => (app?.graphs.length === 0 ? app.snapshot.root : undefined));
  const { data: list } = useQuery({ ...backendQuery('workspace.folder'), enabled: root !== undefined });
  if (!list || list.folder !== root) return null;
  const choose = (
    <Button size="small" variant="primary" onClick={() => switchApp().catch(showError)}>
      {t('chooseBelow')}
    </Button>
  );
  return <Banner actions={choose}>{t('appsBelow')}</Banner>;
}
