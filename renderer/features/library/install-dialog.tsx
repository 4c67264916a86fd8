import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useId, useState } from 'react';
import { PACKAGE_REQUEST } from '../../../shared/contract/launch';
import { call, on } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { settled } from '../../core/document/store';
import { ensureTrusted } from '../../core/document/trust';
import { Banner, Button, Dialog, Field, Input, showError, showModal, toast } from '../../ui';
import { useStickToEnd } from '../../ui/stick-to-end';
import { t } from './strings';

const MOST_LINES = 200;

export async function installAddon(name: string): Promise<void> {
  await settled();
  await showModal((done) => <InstallDialog initial={name} done={done} />);
}

function InstallDialog({ initial, done }: { initial: string; done(): void }): ReactNode {
  const form = useId();
  const [text, setText] = useState(initial);
  const [lines, setLines] = useState<string[]>([]);
  const output = useStickToEnd<HTMLPreElement>();
  const { data } = useQuery(backendQuery('launch.scripts'));
  useEffect(() => on('launch.output', ({ line }) => setLines((all) => [...all.slice(1 - MOST_LINES), line])), []);
  const addon = text.trim();
  const valid = PACKAGE_REQUEST.test(addon);

  const install = useMutation({
    async mutationFn() {
      if (!(await ensureTrusted())) return;
      setLines([]);
      await call('launch.installAddon', { addon });
      toast(t('installed', { name: addon }), { tone: 'success' });
      done();
    },
  });
  const close = (): void => {
    if (install.isPending) call('launch.stopScript').catch(showError);
    done();
  };

  return (
    <Dialog
      title={t('installTitle')}
      description={t('installHint')}
      size="medium"
      onClose={close}
      footer={
        <>
          <Button onClick={close}>{t('cancel')}</Button>
          <Button
            variant="primary"
            type="submit"
            form={form}
            disabled={!valid || !data || !!data.getTman}
            busy={install.isPending}
          >
            {t('install')}
          </Button>
        </>
      }
    >
      <form
        id={form}
        onSubmit={(event) => {
          event.preventDefault();
          if (!install.isPending) install.mutate();
        }}
      >
        <Field label={t('package')} error={addon && !valid ? t('badPackage') : undefined}>
          <Input
            className="mono"
            value={text}
            readOnly={install.isPending}
            aria-invalid={!!addon && !valid}
            onChange={(event) => setText(event.target.value)}
          />
        </Field>
      </form>
      {data?.getTman && <Banner>{data.getTman}</Banner>}
      {lines.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
        <pre ref={output} className="library-output" role="log" aria-label={t('output')} tabIndex={0}>
          {lines.join('\n')}
        </pre>
      )}
      {install.error && <Banner tone="danger">{install.error.message}</Banner>}
    </Dialog>
  );
}
