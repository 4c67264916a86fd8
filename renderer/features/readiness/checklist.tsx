import { useQuery } from '@tanstack/react-query';
import { RefreshCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isHopeless, type KeylessPlan, type NodeReadiness, preventsRun } from '../../../shared/contract/readiness';
import { call } from '../../core/backend/client';
import { backendQuery, invalidate } from '../../core/backend/queries';
import { currentApp } from '../../core/document/store';
import { Banner, Button, Dialog, showError, showModal } from '../../ui';
import { NodeRow } from './node-row';
import { Remedies } from './remedies';
import { t } from './strings';
import { TaskView } from './task-view';
import { useTask } from './use-task';

interface ChecklistProps {
  graph: string;
  first: NodeReadiness[];
  earlier: string[];
  done(plan?: KeylessPlan): void;
}

/** The chosen stand-ins are remembered by app and graph, so that running again takes one key. */
const lastStandIns = new Map<string, string[]>();

function Checklist({ graph, first, earlier, done }: ChecklistProps): ReactNode {
  const { data: nodes = first, error } = useQuery({
    ...backendQuery('readiness.graph', { graph }),
    initialData: first,
    refetchOnMount: false,
  });
  const [standIns, setStandIns] = useState(earlier);
  const task = useTask();
  const recheck = (): Promise<void> => invalidate('readiness.graph');

  const real = nodes.filter(({ node }) => !standIns.includes(node));
  const lacking = real.filter(({ lacks }) => lacks.length > 0);
  const blocked = lacking.some(({ lacks }) => lacks.some(preventsRun));
  const stuck = nodes.filter(({ keyless }) => keyless === 'stuck');
  const hopeless = stuck.filter(({ lacks }) => lacks.some(isHopeless));
  const namesOf = (some: NodeReadiness[]): string => some.map(({ node }) => node).join(', ');
  const offersKeyless =
    hopeless.length === 0 && nodes.some(({ keyless }) => keyless === 'stand-in' || keyless === 'dummies');
  const prefersKeyless = offersKeyless && blocked && stuck.length === 0;
  const runKeyless = (): Promise<void> =>
    task.start(t('keylessPreparing'), async () => {
      const plan = await call('readiness.prepareKeyless', { graph }).finally(recheck);
      done({ ...plan, standIns: [...new Set([...standIns, ...plan.standIns])] });
    });
  // Nodes that lacked something come first, and stay in their places as they become ready.
  const wasReady = ({ node }: NodeReadiness): number => Number(!first.find((each) => each.node === node)?.lacks.length);

  const footer = (
    <>
      <Button
        variant="ghost"
        icon={RefreshCw}
        className="readiness-recheck"
        onClick={() => call('workspace.rescan').then(recheck, showError)}
      >
        {t('checkAgain')}
      </Button>
      <Button onClick={() => done()}>{t('cancel')}</Button>
      {offersKeyless && (
        <Button
          variant={prefersKeyless ? 'primary' : undefined}
          autoFocus={prefersKeyless}
          disabled={stuck.length > 0 || Boolean(task.running)}
          onClick={runKeyless}
        >
          {t('keyless')}
        </Button>
      )}
      <Button
        variant={prefersKeyless ? undefined : 'primary'}
        autoFocus={!blocked}
        disabled={blocked || Boolean(task.running)}
        onClick={() => done({ standIns, dummies: [] })}
      >
        {t(lacking.length > 0 && !blocked ? 'runAnyway' : 'run')}
      </Button>
    </>
  );

  return (
    <Dialog
      title={t('title')}
      description={t('description')}
      className="readiness"
      size="medium"
      onClose={() => done()}
      footer={footer}
    >
      {error && <Banner tone="danger">{error.message}</Banner>}
      {hopeless.length > 0 ? (
        <Banner tone="danger">{t('cannotRun', { nodes: namesOf(hopeless) })}</Banner>
      ) : (
        <Remedies nodes={real} task={task} recheck={recheck} />
      )}
      {offersKeyless && stuck.length > 0 && <Banner>{t('keylessStuck', { nodes: namesOf(stuck) })}</Banner>}
      <TaskView task={task} />
      <ul className="readiness-nodes" aria-label={t('nodes')}>
        {(hopeless.length > 0 ? hopeless : nodes)
          .toSorted((a, b) => wasReady(a) - wasReady(b))
          .map((readiness) => (
            <NodeRow
              key={readiness.node}
              readiness={readiness}
              chosen={standIns.includes(readiness.node)}
              onChoose={(chosen) =>
                setStandIns(chosen ? [...standIns, readiness.node] : standIns.filter((name) => name !== readiness.node))
              }
              recheck={recheck}
            />
          ))}
      </ul>
    </Dialog>
  );
}

export async function ensureGraphReady(graph: string, always = false): Promise<KeylessPlan | undefined> {
  const first = await call('readiness.graph', { graph });
  const lacking = first.filter(({ lacks }) => lacks.length > 0).map(({ node }) => node);
  if (lacking.length === 0 && !always) return { standIns: [], dummies: [] };
  const key = `${currentApp().snapshot.root}\n${graph}`;
  const earlier = lacking.filter((node) => lastStandIns.get(key)?.includes(node));
  const plan = await showModal<KeylessPlan>((done) => (
    <Checklist graph={graph} first={first} earlier={earlier} done={done} />
  ));
  if (plan) lastStandIns.set(key, plan.standIns);
  return plan;
}
