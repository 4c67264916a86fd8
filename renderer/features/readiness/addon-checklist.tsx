import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import type { Result } from '../../../shared/contract/contract';
import type { Lack } from '../../../shared/contract/readiness';
import { preventsRun } from '../../../shared/contract/readiness';
import type { JsonObject } from '../../../shared/model/json';
import { call } from '../../core/backend/client';
import { backendQuery, invalidate } from '../../core/backend/queries';
import { Banner, Button, Dialog, showModal } from '../../ui';
import { LackList } from './lack-list';
import { Remedies } from './remedies';
import { t } from './strings';
import { TaskView } from './task-view';
import { useTask } from './use-task';

interface AddonChecklistProps {
  addon: string;
  property?: JsonObject;
  /** The backend's answer from before the dialog opened. */
  first: Result<'readiness.addons'>;
  matters(lack: Lack): boolean;
  done(ready?: boolean): void;
}

function AddonChecklist({ addon, property, first, matters, done }: AddonChecklistProps): ReactNode {
  const { data = first, error } = useQuery({
    ...backendQuery('readiness.addons', { addons: [{ addon, property }] }),
    initialData: first,
    refetchOnMount: false,
  });
  const lacks = data[addon]?.filter(matters) ?? [];
  const task = useTask();
  const recheck = (): Promise<void> => invalidate('readiness.addons');
  const ready = lacks.length === 0 && !task.running;
  useEffect(() => {
    if (ready) done(true);
  }, [ready, done]);
  const footer = (
    <>
      <Button onClick={() => done()}>{t('cancel')}</Button>
      <Button variant="primary" disabled={lacks.some(preventsRun) || Boolean(task.running)} onClick={() => done(true)}>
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
      {error && <Banner tone="danger">{error.message}</Banner>}
      <Remedies nodes={[{ addon, lacks }]} task={task} recheck={recheck} />
      <TaskView task={task} />
      <LackList lacks={lacks.filter(({ what }) => what !== 'download')} onSaved={recheck} />
    </Dialog>
  );
}

export async function ensureAddonReady(
  addon: string,
  property?: JsonObject,
  matters: (lack: Lack) => boolean = () => true,
): Promise<boolean> {
  const first = await call('readiness.addons', { addons: [{ addon, property }] });
  if (!first[addon]?.some(matters)) return true;
  const ready = await showModal<boolean>((done) => (
    <AddonChecklist addon={addon} property={property} first={first} matters={matters} done={done} />
  ));
  return ready ?? false;
}
