import { type ReactNode, useState } from 'react';
import type { Lack } from '../../../shared/contract/readiness';
import type { JsonObject } from '../../../shared/model/json';
import { call } from '../../core/backend/client';
import { Button, Dialog, showError, showModal } from '../../ui';
import { blocks, LackList } from './lack-list';
import { Remedies } from './remedies';
import { t } from './strings';
import { TaskView } from './task-view';
import { useTask } from './use-task';

interface AddonChecklistProps {
  addon: string;
  first: Lack[];
  look(): Promise<Lack[]>;
  done(ready?: boolean): void;
}

function AddonChecklist({ addon, first, look, done }: AddonChecklistProps): ReactNode {
  const [lacks, setLacks] = useState(first);
  const task = useTask();
  const recheck = (): Promise<void> => look().then((now) => (now.length > 0 ? setLacks(now) : done(true)), showError);
  const footer = (
    <>
      <Button onClick={() => done()}>{t('cancel')}</Button>
      <Button variant="primary" disabled={lacks.some(blocks) || Boolean(task.running)} onClick={() => done(true)}>
        {t('continue')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('prepareTitle', { addon })}
      className="readiness"
      size="medium"
      onClose={() => done()}
      footer={footer}
    >
      <Remedies nodes={[{ addon, lacks }]} task={task} recheck={recheck} />
      <TaskView task={task} />
      <LackList lacks={lacks} onSaved={recheck} />
    </Dialog>
  );
}

export async function ensureAddonReady(
  addon: string,
  property?: JsonObject,
  matters: (lack: Lack) => boolean = () => true,
): Promise<boolean> {
  const look = async (): Promise<Lack[]> =>
    (await call('readiness.addons', { addons: [{ addon, property }] }))[addon]?.filter(matters) ?? [];
  const first = await look();
  if (first.length === 0) return true;
  return (
    (await showModal<boolean>((done) => <AddonChecklist addon={addon} first={first} look={look} done={done} />)) ??
    false
  );
}
