import { FlaskConical } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import type { SuiteResult } from '../../../shared/contract/readiness';
import type { Addon } from '../../../shared/model/app';
import { call } from '../../core/backend/client';
import { ensureTrusted } from '../../core/document/trust';
import { Banner, Button, Dialog, showError, showModal } from '../../ui';
import { ensureAddonReady } from './addon-checklist';
import { t } from './strings';
import { TaskView } from './task-view';
import { useTask } from './use-task';

function TestsDialog({ addon, onClose }: { addon: string; onClose(): void }): ReactNode {
  const [result, setResult] = useState<SuiteResult>();
  const task = useTask();
  const { start } = task;
  const run = useCallback(() => {
    setResult(undefined);
    void start(t('testing'), () => call('readiness.testAddon', { addon }).then(setResult));
  }, [addon, start]);
  useEffect(run, [run]);

  const footer = (
    <>
      <Button disabled={Boolean(task.running)} onClick={run}>
        {t('runAgain')}
      </Button>
      <Button variant="primary" onClick={onClose}>
        {t('close')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('testsTitle', { addon })}
      description={t('testsDescription')}
      className="readiness readiness-tests"
      size="large"
      onClose={onClose}
      footer={footer}
    >
      {result && (
        <Banner tone={result.passed ? 'success' : 'danger'}>
          {t(result.passed ? 'passed' : 'failed', { summary: result.summary })}
        </Banner>
      )}
      <TaskView task={task} keepOutput />
    </Dialog>
  );
}

export async function openAddonTests(addon: string): Promise<void> {
  if (!(await ensureTrusted())) return;
  if (!(await ensureAddonReady(addon, undefined, ({ what }) => what === 'python' || what === 'ten-ai-base'))) return;
  await showModal((done) => <TestsDialog addon={addon} onClose={() => done()} />);
}

/** Draws nothing for an addon that is not Python. */
export function AddonTestsButton({ addon }: { addon: Addon }): ReactNode {
  if (addon.language !== 'python') return null;
  return (
    <Button size="small" icon={FlaskConical} onClick={() => openAddonTests(addon.name).catch(showError)}>
      {t('runTests')}
    </Button>
  );
}
