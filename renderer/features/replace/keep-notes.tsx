import { Button, Dialog, showModal, translate } from '../../ui';
import { t } from './strings';

export async function showKeepNotes(title: string, notes: string[]): Promise<void> {
  await showModal((done) => (
    <Dialog
      title={title}
      size="medium"
      onClose={done}
      footer={
        <Button variant="primary" onClick={() => done()}>
          {t('ok')}
        </Button>
      }
    >
      <div className="stack">
        {notes.map((note) => (
          <p key={note}>{translate(note)}</p>
        ))}
      </div>
    </Dialog>
  ));
}
