import { useQuery } from '@tanstack/react-query';
import { AudioLines, ClipboardPaste, FilePlus2, FolderOpen, History, Library, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { desktop } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { runCommand } from '../../core/commands';
import { useDocument } from '../../core/document/store';
import { Badge, Button, Spinner, showError } from '../../ui';
import { AppsInFolder } from './apps';
import { newApp } from './new-app-dialog';
import { chooseApp, openApp, openSample } from './open';
import { t } from './strings';

export function StartScreen(): ReactNode {
  const loaded = useDocument((state) => state.loaded);
  const { data: folder } = useQuery(backendQuery('workspace.folder'));
  if (!loaded) {
    return (
      <div className="empty">
        <Spinner label={t('loading')} />
      </div>
    );
  }
  return (
    <div className="start">
      <div className="start-column">
        <div>
          <h1 className="start-title">Patchbay</h1>
          <p className="muted">{t('tagline')}</p>
        </div>
        {folder && <AppsInFolder key={folder.folder} list={folder} />}
        <div className="start-actions">
          <Action icon={FolderOpen} label={t('open')} hint={t('openHint')} run={chooseApp} />
          <Action icon={AudioLines} label={t('sample')} hint={t('sampleHint')} run={openSample} />
          <Action icon={FilePlus2} label={t('newApp')} hint={t('newAppHint')} run={newApp} />
        </div>
        <RecentApps />
        <div className="start-more">
          <Button icon={ClipboardPaste} onClick={() => runCommand('files.paste')}>
            {t('paste')}
          </Button>
          <Button icon={History} onClick={() => runCommand('recording.open')}>
            {t('openRecording')}
          </Button>
          <Button icon={Library} onClick={() => runCommand('library.open')}>
            {t('library')}
          </Button>
          <p className="muted">{t(desktop ? 'dropHint' : 'dropFileHint')}</p>
        </div>
      </div>
    </div>
  );
}

interface ActionProps {
  icon: LucideIcon;
  label: string;
  hint: string;
  run(): Promise<unknown>;
}

function Action({ icon: Icon, label, hint, run }: ActionProps): ReactNode {
  return (
    <button type="button" className="start-action" onClick={() => run().catch(showError)}>
      <Icon size={18} />
      <span className="field-label">{label}</span> <span className="muted">{hint}</span>
    </button>
  );
}

function RecentApps(): ReactNode {
  const { data, error } = useQuery(backendQuery('workspace.recent'));
  return (
    <section className="stack" aria-label={t('recent')}>
      <h2 className="section-title">{t('recent')}</h2>
      {(error || data?.length === 0) && <p className="muted">{error?.message ?? t('noRecent')}</p>}
      <ul className="recent-list">
        {data?.map(({ path, name, exists }) => (
          <li key={path}>
            <button type="button" className="list-button" title={path} onClick={() => openApp(path).catch(showError)}>
              <span className="recent-name truncate">{name}</span>{' '}
              <span className="path-end muted truncate">
                <bdi>{path}</bdi>
              </span>
              {!exists && <Badge tone="warning">{t('gone')}</Badge>}
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
