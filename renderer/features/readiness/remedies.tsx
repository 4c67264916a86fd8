import type { ReactNode } from 'react';
import type { Lack, NodeReadiness } from '../../../shared/contract/readiness';
import { call } from '../../core/backend/client';
import { ensureTrusted } from '../../core/document/trust';
import { chooseFolder } from '../../forms/folder-picker';
import { Banner, Button } from '../../ui';
import { DownloadOffer } from './download-offer';
import { t } from './strings';
import type { Task } from './use-task';

interface RemediesProps {
  nodes: Pick<NodeReadiness, 'addon' | 'lacks'>[];
  task: Task;
  recheck(): Promise<void>;
}

/** Offers the remedies that serve every node at once. */
export function Remedies({ nodes, task, recheck }: RemediesProps): ReactNode {
  const lacking = (what: Lack['what']): string[] => [
    ...new Set(
      nodes
        .filter(({ lacks }) => lacks.some((lack) => lack.what === what && !lack.fixedByVariable))
        .map(({ addon }) => addon),
    ),
  ];
  const run = (label: string, work: () => Promise<unknown>): Promise<void> =>
    task.start(label, () => work().finally(recheck));
  const disabled = Boolean(task.running);
  const noBase = lacking('ten-ai-base').length > 0;
  const addons = lacking('packages');
  const downloads = new Map(
    nodes.flatMap(({ addon, lacks }) =>
      lacks.flatMap((lack) => (lack.what === 'download' ? [[addon, lack] as const] : [])),
    ),
  );

  async function chooseBase(): Promise<void> {
    const path = await chooseFolder({ title: t('chooseBaseTitle') });
    if (path) await run(t('chooseBaseTitle'), () => call('readiness.useTenAiBase', { path }));
  }

  async function installPackages(): Promise<void> {
    if (await ensureTrusted()) await run(t('installing'), () => call('readiness.preparePackages', { addons }));
  }

  const baseActions = (
    <>
      <Button size="small" disabled={disabled} onClick={chooseBase}>
        {t('chooseBase')}
      </Button>
      <Button
        size="small"
        disabled={disabled}
        onClick={() => run(t('cloning'), () => call('readiness.cloneTenAiBase'))}
      >
        {t('cloneBase')}
      </Button>
    </>
  );
  const install = (
    <Button size="small" variant="primary" disabled={disabled} onClick={installPackages}>
      {t('install')}
    </Button>
  );

  return (
    <>
      {lacking('python').length > 0 && <Banner tone="warning">{t('pythonMissing')}</Banner>}
      {(noBase || lacking('newer-ten-ai-base').length > 0) && (
        <Banner tone="warning" actions={baseActions}>
          {t(noBase ? 'baseMissing' : 'baseOld')}
        </Banner>
      )}
      {addons.length > 0 && <Banner actions={install}>{t('packagesMissing', { count: addons.length })}</Banner>}
      {Array.from(downloads, ([addon, download]) => (
        <DownloadOffer key={addon} addon={addon} download={download} disabled={disabled} run={run} />
      ))}
    </>
  );
}
