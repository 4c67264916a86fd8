import type { ReactNode } from 'react';
import { finishTyping } from '../../core/document/history';
import { useDocument } from '../../core/document/store';
import { Button, Dialog, showModal } from '../../ui';
import { DiskDiff } from './disk-diff';
import { revert, save } from './save';
import { t } from './strings';

type Answer = 'save' | 'revert';

export async function reviewChanges(): Promise<void> {
  await finishTyping();
  const answer = await showModal<Answer>((done) => <ReviewDialog done={done} />);
  if (answer === 'save') await save();
  if (answer === 'revert') await revert();
}

function ReviewDialog({ done }: { done(answer?: Answer): void }): ReactNode {
  const unsaved = useDocument(({ status }) => status.unsaved);
  return (
    <Dialog
      title={t('reviewTitle')}
      size="large"
      onClose={() => done()}
      footer={
        <>
          <Button disabled={unsaved.length === 0} onClick={() => done('revert')}>
            {t('revert')}
          </Button>
          <span className="spacer" />
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" autoFocus disabled={unsaved.length === 0} onClick={() => done('save')}>
            {t('save')}
          </Button>
        </>
      }
    >
      <DiskDiff files={unsaved} />
    </Dialog>
  );
}
