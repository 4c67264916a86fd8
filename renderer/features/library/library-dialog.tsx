import { useMutation, useQuery } from '@tanstack/react-query';
import { CloudDownload, FolderPlus, Library, X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { call, on } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { settled } from '../../core/document/store';
import { chooseFolder } from '../../forms/folder-picker';
import {
  Badge,
  Banner,
  Button,
  confirm,
  Dialog,
  EmptyState,
  IconButton,
  Spinner,
  showError,
  showModal,
} from '../../ui';
import { t } from './strings';

export async function showLibrary(): Promise<void> {
  await settled();
  await showModal((done) => <LibraryDialog done={done} />);
}

async function addFolder(): Promise<void> {
  const path = await chooseFolder({ title: t('chooseTitle') });
  if (path) await call('library.add', { path });
}

function LibraryDialog({ done }: { done(): void }): ReactNode {
  const { data, error } = useQuery(backendQuery('library.list'));
  const [cloning, setCloning] = useState<string>();
  useEffect(() => on('library.output', ({ line }) => setCloning((last) => last && (line.trim() || last))), []);
  const change = useMutation({ mutationFn: (step: () => Promise<void>) => step() });

  async function clone(): Promise<void> {
    if (
      !data ||
      !(await confirm({ title: t('cloneTitle'), message: t('cloneMessage', data.clone), action: t('cloneAction') }))
    )
      return;
    setCloning(t('cloning'));
    await call('library.clone').finally(() => setCloning(undefined));
  }
  const cancel = (): void => void call('library.cancelClone').catch(showError);
  const close = (): void => {
    if (cloning) cancel();
    done();
  };
  const isCloned = data?.folders.some(({ path, exists }) => exists && path === data.clone.folder);
  const failure = change.error ?? error;

  return (
    <Dialog
      title={t('title')}
      description={t('hint')}
      size="medium"
      onClose={close}
      footer={
        <>
          <Button icon={FolderPlus} disabled={change.isPending} onClick={() => change.mutate(addFolder)}>
            {t('add')}
          </Button>
          {!isCloned && (
            <Button icon={CloudDownload} disabled={!data || change.isPending} onClick={() => change.mutate(clone)}>
              {t('clone')}
            </Button>
          )}
          <span className="spacer" />
          <Button variant="primary" onClick={close}>
            {t('close')}
          </Button>
        </>
      }
    >
      {!data && !error && <Spinner label={t('loading')} />}
      {data?.folders.length === 0 && !cloning && <EmptyState icon={Library} title={t('empty')} hint={t('emptyHint')} />}
      {!!data?.folders.length && (
        <ul className="library-folders" aria-label={t('folders')}>
          {data.folders.map(({ path, exists, addons }) => (
            <li key={path} className="row">
              <span className="mono spacer">{path}</span>
              {exists ? (
                <Badge>{t('addons', { count: addons.length })}</Badge>
              ) : (
                <Badge tone="warning">{t('gone')}</Badge>
              )}
              <IconButton
                size="small"
                icon={X}
                label={t('remove', { path })}
                disabled={change.isPending}
                onClick={() => change.mutate(() => call('library.remove', { path }))}
              />
            </li>
          ))}
        </ul>
      )}
      {cloning && (
        <div className="row">
          <Spinner label={t('cloning')} />
          <span className="muted truncate spacer">{cloning}</span>
          <Button size="small" onClick={cancel}>
            {t('cancel')}
          </Button>
        </div>
      )}
      {failure && <Banner tone="danger">{failure.message}</Banner>}
    </Dialog>
  );
}
