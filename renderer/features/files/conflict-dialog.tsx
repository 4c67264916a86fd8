import type { FileKey } from '../../../shared/model/snapshot';
import { call } from '../../core/backend/client';
import { settled } from '../../core/document/store';
import { Button, Dialog, showModal } from '../../ui';
import { DiskDiff } from './disk-diff';
import { t } from './strings';

/** Shows how a file changed outside and lets the user choose a side. Resolves to false when they chose none. */
export async function resolveConflict(file: FileKey): Promise<boolean> {
  await settled();
  const keep = await showModal<'mine' | 'disk'>((done) => (
    <Dialog
      title={t('conflictTitle', { file })}
      description={t('conflictHint')}
      size="large"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button onClick={() => done('disk')}>{t('takeDisk')}</Button>
          <Button onClick={() => done('mine')}>{t('keepMine')}</Button>
        </>
      }
    >
      <DiskDiff files={[file]} />
    </Dialog>
  ));
  if (keep) await call('workspace.resolveConflict', { file, keep });
  return keep !== undefined;
}
