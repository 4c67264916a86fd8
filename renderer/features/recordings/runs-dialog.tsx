import { useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { KeptRun } from '../../../shared/contract/trace';
import type { Recording } from '../../../shared/recording/reader';
import { call } from '../../core/backend/client';
import { backendQuery, invalidate } from '../../core/backend/queries';
import { diagnosisText } from '../../core/trace/diagnosis';
import { Banner, Button, Checkbox, confirm, Dialog, download, EmptyState, showError, showModal } from '../../ui';
import { RunComparison } from './comparison';
import { showRecording } from './open';
import { readRecordingInPage } from './open-file';
import { recordingFileName } from './save-dialog';
import { t } from './strings';

export async function showKeptRuns(): Promise<void> {
  await showModal((done) => <RunsDialog onClose={() => done()} />);
}

function nameOf({ endedAt }: KeptRun): string {
  return new Date(endedAt).toLocaleString(document.documentElement.lang || undefined, {
    dateStyle: 'medium',
    timeStyle: 'medium',
  });
}

async function fileOf({ id }: KeptRun): Promise<Blob> {
  const parts: BlobPart[] = [];
  for (let offset = 0; ; ) {
    const piece = await call('trace.readKeptRun', { id, offset });
    if (piece.length === 0) return new Blob(parts);
    parts.push(piece as BlobPart);
    offset += piece.length;
  }
}

async function recordingOf(run: KeptRun): Promise<Recording & { name: string }> {
  return { ...(await readRecordingInPage(nameOf(run), await fileOf(run))), name: nameOf(run) };
}

async function forget(): Promise<void> {
  if (!(await confirm({ title: t('forgetTitle'), action: t('forget'), danger: true }))) return;
  await call('trace.forgetKeptRuns');
  await invalidate('trace.keptRuns');
}

function RunsDialog({ onClose }: { onClose(): void }): ReactNode {
  const { data: runs, error } = useQuery(backendQuery('trace.keptRuns'));
  const [ticked, setTicked] = useState<string[]>([]);
  const [busy, setBusy] = useState(false);
  const chosen = runs?.filter(({ id }) => ticked.includes(id)) ?? [];

  function working(work: () => Promise<void>): void {
    setBusy(true);
    work()
      .catch(showError)
      .finally(() => setBusy(false));
  }

  async function open(run: KeptRun): Promise<void> {
    showRecording(await recordingOf(run), t('keptRun'));
    onClose();
  }

  async function compare(): Promise<void> {
    const [later, earlier] = await Promise.all(chosen.map(recordingOf));
    if (earlier && later) void showModal((done) => <RunComparison runs={[earlier, later]} onClose={() => done()} />);
  }

  const footer = (
    <>
      <Button disabled={!runs?.length} onClick={() => forget().catch(showError)}>
        {t('forget')}
      </Button>
      <span className="spacer" />
      <Button onClick={onClose}>{t('done')}</Button>
      <Button variant="primary" busy={busy} disabled={chosen.length !== 2} onClick={() => working(compare)}>
        {t('compare')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('runsTitle')} description={t('runsHint')} size="large" onClose={onClose} footer={footer}>
      {error && <Banner tone="danger">{error.message}</Banner>}
      {runs?.length === 0 && <EmptyState icon={History} title={t('noRuns')} />}
      {runs && runs.length > 0 && (
        <table className="table kept-runs" aria-label={t('runsTitle')}>
          <thead>
            <tr>
              {(['ended', 'graph', 'voices', 'turns', 'result', 'actions'] as const).map((column) => (
                <th key={column} scope="col">
                  {t(`column.${column}`)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {runs.map((run) => (
              <tr key={run.id}>
                <td>
                  <Checkbox
                    label={nameOf(run)}
                    checked={ticked.includes(run.id)}
                    onChange={({ target }) =>
                      setTicked(target.checked ? [...ticked.slice(-1), run.id] : ticked.filter((id) => id !== run.id))
                    }
                  />
                </td>
                <td>{run.graph}</td>
                <td>{run.voices.join(', ')}</td>
                <td>{run.turns}</td>
                <td className={run.fault ? 'kept-fault' : 'muted'}>
                  {run.fault ? diagnosisText(run.fault) : t('noFault')}
                </td>
                <td>
                  <div className="row">
                    <Button size="small" disabled={busy} onClick={() => working(() => open(run))}>
                      {t('openRun')}
                    </Button>
                    <Button
                      size="small"
                      disabled={busy}
                      onClick={() =>
                        working(async () => download(recordingFileName(run.graph, run.endedAt), await fileOf(run)))
                      }
                    >
                      {t('saveAction')}
                    </Button>
                  </div>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Dialog>
  );
}
