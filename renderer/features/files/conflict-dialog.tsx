import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { FileKey } from '../../../shared/model/snapshot';
import { call } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { shownName } from '../../core/document/file-name';
import { settled } from '../../core/document/store';
import { Banner, Button, Dialog, showError, showModal } from '../../ui';
import { DiskDiff } from './disk-diff';
import { t } from './strings';

/** Shows how a file changed outside and lets the user choose a side. Resolves to false when they chose none. */
export async function resolveConflict(file: FileKey): Promise<boolean> {
  await settled();
  return (await showModal<boolean>((done) => <ConflictDialog file={file} done={done} />)) ?? false;
}

function ConflictDialog({ file, done }: { file: FileKey; done(chosen?: boolean): void }): ReactNode {
  const { data } = useQuery(backendQuery('workspace.diskTexts'));
  const seen = data?.[file];
  const [first, setFirst] = useState(seen);
  if (first === undefined && seen !== undefined) setFirst(seen);

  // The backend refuses a choice that was made by an older text, and the dialog then stays to show the new one.
  function choose(keep: 'mine' | 'disk'): void {
    call('workspace.resolveConflict', { file, keep, seen }).then((resolved) => resolved && done(true), showError);
  }

  return (
    <Dialog
      title={t('conflictTitle', { file: shownName(file) })}
      description={t('conflictHint')}
      size="large"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button disabled={!data} onClick={() => choose('disk')}>
            {t('takeDisk')}
          </Button>
          <Button disabled={!data} onClick={() => choose('mine')}>
            {t('keepMine')}
          </Button>
        </>
      }
    >
      {seen !== first && <Banner tone="warning">{t('changedAgain')}</Banner>}
      <DiskDiff files={[file]} />
    </Dialog>
  );
}
