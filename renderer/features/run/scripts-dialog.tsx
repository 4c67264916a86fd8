import { useMutation, useQuery } from '@tanstack/react-query';
import { Play, Square } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { call, on } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { settled } from '../../core/document/store';
import { ensureTrusted } from '../../core/document/trust';
import { Banner, Button, Dialog, IconButton, showError, showModal } from '../../ui';
import { useStickToEnd } from '../../ui/stick-to-end';
import { t } from './strings';

const MOST_LINES = 2000;
const INSTALL = 'tman install';

export async function openScripts(): Promise<void> {
  await settled();
  await showModal((done) => <ScriptsDialog done={done} />);
}

function ScriptsDialog({ done }: { done(): void }): ReactNode {
  const { data } = useQuery(backendQuery('launch.scripts'));
  const [lines, setLines] = useState<string[]>([]);
  const output = useStickToEnd<HTMLPreElement>();
  useEffect(() => on('launch.output', ({ line }) => setLines((all) => [...all.slice(1 - MOST_LINES), line])), []);

  const run = useMutation({
    async mutationFn(script: string | undefined) {
      if (!(await ensureTrusted())) return undefined;
      setLines([]);
      return script === undefined ? call('launch.install') : call('launch.runScript', { script });
    },
  });
  const stop = (): void => void call('launch.stopScript').catch(showError);
  const close = (): void => {
    if (run.isPending) stop();
    done();
  };
  const row = (script: string | undefined, command: string, disabled = false): ReactNode => (
    <li key={script ?? INSTALL} className="row">
      <IconButton
        icon={Play}
        label={t('runScript', { script: script ?? INSTALL })}
        disabled={disabled || run.isPending}
        onClick={() => run.mutate(script)}
      />
      <strong>{script ?? INSTALL}</strong>
      <code className="muted truncate">{command}</code>
    </li>
  );

  return (
    <Dialog
      title={t('scriptsTitle')}
      size="large"
      onClose={close}
      footer={
        run.isPending ? (
          <Button icon={Square} onClick={stop}>
            {t('stop')}
          </Button>
        ) : (
          <Button onClick={close}>{t('close')}</Button>
        )
      }
    >
      <div className="stack run-plan">
        <ul className="run-list">
          {row(undefined, '', data?.getTman !== undefined)}
          {Object.entries(data?.scripts ?? {}).map(([script, command]) => row(script, command))}
        </ul>
        {data?.getTman && <Banner>{data.getTman}</Banner>}
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
        <pre ref={output} className="run-output tall" role="log" aria-label={t('output')} tabIndex={0}>
          {lines.length > 0 || run.isPending ? lines.join('\n') : <span className="muted">{t('noOutput')}</span>}
        </pre>
        {run.error && <Banner tone="danger">{run.error.message}</Banner>}
        {run.data && (
          <Banner tone={run.data.ok ? 'success' : 'danger'}>{`${run.variables ?? INSTALL} ${run.data.ending}.`}</Banner>
        )}
      </div>
    </Dialog>
  );
}
