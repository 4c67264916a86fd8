import { applyChanges } from '../../../shared/edit/apply';
import { planEdit } from '../../../shared/edit/plan-edit';
import { shownName } from '../../core/document/file-name';
import { currentApp, edit } from '../../core/document/store';
import { textOf } from '../../core/document/text';
import { Banner, Button, Dialog, showModal } from '../../ui';
import { FileDiff } from './file-diff';
import { t } from './strings';

export async function offerUpgrade(): Promise<void> {
  const app = currentApp();
  const { changes, warnings } = planEdit(app, { op: 'upgrade' });
  const upgraded = applyChanges(app.snapshot, changes);
  const agreed = await showModal<true>((done) => (
    <Dialog
      title={t('upgradeTitle')}
      description={t('upgradeHint')}
      size="large"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" autoFocus onClick={() => done(true)}>
            {t('upgradeAction')}
          </Button>
        </>
      }
    >
      {warnings.map((warning) => (
        <Banner key={warning} tone="warning">
          {warning}
        </Banner>
      ))}
      {changes.map(({ file }) => (
        <FileDiff
          key={file}
          file={shownName(file)}
          before={textOf(app.snapshot, file)}
          after={textOf(upgraded, file) ?? ''}
        />
      ))}
    </Dialog>
  ));
  if (agreed) await edit({ op: 'upgrade' }, { confirmed: true });
}
