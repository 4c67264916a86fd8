import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ArrowUp, FileJson, Folder } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { desktop } from '../core/backend/client';
import { backendQuery } from '../core/backend/queries';
import { Badge, Banner, Button, Dialog, IconButton, Input, Spinner, showModal } from '../ui';
import { t } from './strings';
import './form.css';

interface FolderQuestion {
  title: string;
  hint?: string;
  start?: string;
  /** The answer is to be opened, so a browser offers property files too. */
  toOpen?: boolean;
}

/**
 * Asks for a folder, in the system's dialog on the desktop. A browser lists the folders of the machine that serves it.
 */
export function chooseFolder(question: FolderQuestion): Promise<string | undefined> {
  return desktop?.chooseFolder(question.title) ?? showModal<string>((done) => <Picker {...question} done={done} />);
}

/** Asks for a property file. */
export function chooseFile(title: string): Promise<string | undefined> {
  return desktop?.chooseFile(title) ?? chooseFolder({ title, toOpen: true });
}

function Picker({ title, hint, start, toOpen, done }: FolderQuestion & { done(path?: string): void }): ReactNode {
  const [path, setPath] = useState(start);
  const [typed, setTyped] = useState<string>();
  const { data, error, isFetching } = useQuery({
    ...backendQuery('workspace.listFolder', { path }),
    placeholderData: keepPreviousData,
  });
  const go = (to: string | undefined): void => {
    setPath(to);
    setTyped(undefined);
  };
  // A typed path is not checked here. The code that uses it reports what is wrong with it.
  const answer = typed?.trim() || (data && !isFetching ? data.path : undefined);
  const files = (toOpen && data?.files) || [];

  return (
    <Dialog
      title={title}
      description={hint}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <span className="muted spacer">{toOpen && data && !data.isApp && t('opensBelow')}</span>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" disabled={!answer} onClick={() => done(answer)}>
            {toOpen ? t('openAction') : t('chooseAction')}
          </Button>
        </>
      }
    >
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          if (answer && (typed === undefined || (toOpen && /\.json(\.\w+)?$/i.test(answer)))) done(answer);
          else go(typed?.trim() || path);
        }}
      >
        <Input
          className="spacer mono"
          aria-label={t('folder')}
          // The first path would arrive under the caret, and what was being typed would be added to it.
          readOnly={!data && !error}
          value={typed ?? (isFetching || error ? path : undefined) ?? data?.path ?? ''}
          onChange={(event) => setTyped(event.target.value)}
        />
        <IconButton icon={ArrowUp} label={t('up')} disabled={!data?.parent} onClick={() => go(data?.parent)} />
      </form>
      {error && <Banner tone="danger">{error.message}</Banner>}
      <ul className="folder-list" aria-label={t('folders')}>
        {data?.folders.map((folder) => (
          <li key={folder.path}>
            <button type="button" className="list-button" onClick={() => go(folder.path)}>
              <Folder size={14} className="muted" />
              <span className="truncate">{folder.name}</span>
              {folder.isApp && <Badge tone="accent">{t('tenApp')}</Badge>}
            </button>
          </li>
        ))}
        {files.map((file) => (
          <li key={file.path}>
            <button type="button" className="list-button" onClick={() => done(file.path)}>
              <FileJson size={14} className="muted" />
              <span className="truncate">{file.name}</span>
            </button>
          </li>
        ))}
        {data?.folders.length === 0 && files.length === 0 && <li className="muted folder-note">{t('noFolders')}</li>}
        {!data && !error && (
          <li className="folder-note">
            <Spinner label={t('loading')} />
          </li>
        )}
      </ul>
    </Dialog>
  );
}
