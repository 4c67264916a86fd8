import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { LaunchPlan } from '../../../shared/contract/launch';
import { call } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { settled } from '../../core/document/store';
import { ensureTrusted } from '../../core/document/trust';
import { Banner, Button, Checkbox, Dialog, prompt, Spinner, showError, showModal } from '../../ui';
import { openScripts } from './scripts-dialog';
import { startRun } from './start';
import { t } from './strings';

interface Launch {
  plan: LaunchPlan;
  bridge: boolean;
}

/** Says what a launch on TEN's runtime will start and what it lacks, then launches. */
export async function openLaunch(graph: string): Promise<void> {
  await settled();
  const launch = await showModal<Launch>((done) => <LaunchDialog graph={graph} done={done} />);
  if (!launch) return;
  const { plan, bridge } = launch;
  const { standIns, dummies, canTalk } = plan;
  await startRun({ graph, target: 'app', standIns, dummies, bridge }, canTalk ? 'conversation' : 'logs');
}

async function askForVariable(name: string): Promise<void> {
  const value = await prompt({ title: name, label: t('variableValue'), secret: true });
  if (value !== undefined) await call('workspace.setVariable', { name, value });
}

function LaunchDialog({ graph, done }: { graph: string; done(launch?: Launch): void }): ReactNode {
  const [bridge, setBridge] = useState(true);
  const [keyless, setKeyless] = useState(false);
  const query = useQuery({
    ...backendQuery('launch.plan', { graph, bridge, keyless: bridge && keyless }),
    placeholderData: keepPreviousData,
  });
  const chooseKeyless = async (wanted: boolean): Promise<void> => setKeyless(wanted && (await ensureTrusted()));
  const plan = query.data;
  const lacking = plan && plan.unsetVariables.length + plan.missingInstalls.length > 0;
  const applyRemedy = (remedy: Promise<void>): void => void remedy.then(() => query.refetch(), showError);
  return (
    <Dialog
      title={t('launchTitle', { graph })}
      size="medium"
      onClose={() => done()}
      footer={
        <>
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button
            variant="primary"
            disabled={!plan?.script || !plan.starts.includes(graph) || query.isPlaceholderData}
            onClick={() => plan && done({ plan, bridge })}
          >
            {t(lacking ? 'launchAnyway' : 'launch')}
          </Button>
        </>
      }
    >
      {query.isPending && <Spinner label={t('reading')} />}
      {query.error && <Banner tone="danger">{query.error.message}</Banner>}
      {plan && !plan.script && <Banner tone="danger">{t('noScript')}</Banner>}
      {plan?.script && (
        <PlanView graph={graph} plan={plan} applyRemedy={applyRemedy}>
          {plan.noBridge ? (
            <Banner>{t('noBridge', { reason: plan.noBridge })}</Banner>
          ) : (
            <>
              <Checkbox label={t('withBridge')} checked={bridge} onChange={({ target }) => setBridge(target.checked)} />
              <Checkbox
                label={t('keyless')}
                disabled={!bridge}
                checked={bridge && keyless}
                onChange={({ target }) => chooseKeyless(target.checked).catch(showError)}
              />
            </>
          )}
        </PlanView>
      )}
    </Dialog>
  );
}

function PlanView({
  graph,
  plan,
  applyRemedy,
  children,
}: {
  graph: string;
  plan: LaunchPlan;
  applyRemedy(remedy: Promise<void>): void;
  children: ReactNode;
}): ReactNode {
  const starts = plan.starts.includes(graph);
  return (
    <div className="stack run-plan">
      <p>
        {t('runsScript')} <code>{plan.script}</code>
      </p>
      {plan.takesPropertyFile ? (
        <p>{t('onlyThis', { graph })}</p>
      ) : (
        <Banner tone={starts ? 'warning' : 'danger'}>
          {starts ? t('savedOnly', { graphs: plan.starts.join(', ') }) : t('notStarted', { graph })}
        </Banner>
      )}
      {children}
      {plan.standIns.length > 0 && <p>{t('standInsFor', { nodes: plan.standIns.join(', ') })}</p>}
      {plan.dummies.length > 0 && <p>{t('dummiesFor', { nodes: plan.dummies.join(', ') })}</p>}
      {plan.bundled.length > 0 && <p>{t('bundled', { nodes: plan.bundled.join(', ') })}</p>}
      <p className="muted">{t(plan.canTalk ? 'canTalk' : 'cannotTalk')}</p>
      {plan.missingInstalls.length > 0 && (
        <Banner
          tone="warning"
          actions={
            <Button size="small" onClick={() => applyRemedy(openScripts())}>
              {t('install')}
            </Button>
          }
        >
          {t('missing', { names: plan.missingInstalls.join(', ') })}
        </Banner>
      )}
      {plan.unsetVariables.map(({ node, variable }) => (
        <Banner
          key={`${node} ${variable}`}
          tone="warning"
          actions={
            <Button size="small" onClick={() => applyRemedy(askForVariable(variable))}>
              {t('setVariable', { variable })}
            </Button>
          }
        >
          {t('unset', { node, variable })}
        </Banner>
      ))}
    </div>
  );
}
