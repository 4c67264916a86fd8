import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useId, useState } from 'react';
import { PACKAGE_REQUEST } from '../../../shared/contract/launch';
import { call, on } from '../../core/backend/client';
import { backendQuery } from '../../core/backend/queries';
import { currentApp, settled } from '../../core/document/store';
import { ensureTrusted } from '../../core/document/trust';
import { Banner, Button, Dialog, Field, Input, showError, showModal, toast, translate } from '../../ui';
import { useStickToEnd } from '../../ui/stick-to-end';
import { t } from './strings';

const MOST_LINES = 200;
/** tman marks the line that says why it failed. A backtrace may follow, and push that line out of sight. */
const TMAN_ERROR = /^\W*(?:Error: )+(.+)/;

export async function installAddon(name: string): Promise<void> {
  await settled();
  await showModal((done) => <InstallDialog initial={name} done={done} />);
}

function installedVersion(name: string): string | undefined {
  const addon = currentApp().addons.get(name);
  return addon?.origin === 'installed' ? addon.version : undefined;
}

function InstallDialog({ initial, done }: { initial: string; done(): void }): ReactNode {
  const form = useId();
  const [text, setText] = useState(initial);
  const [lines, setLines] = useState<string[]>([]);
  const output = useStickToEnd<HTMLPreElement>();
  const { data } = useQuery(backendQuery('launch.scripts'));
  useEffect(() => on('launch.output', ({ line }) => setLines((all) => [...all.slice(1 - MOST_LINES), line])), []);
  const cause = lines.map((line) => TMAN_ERROR.exec(line)?.[1]).find(Boolean);
  const addon = text.trim();
  const valid = PACKAGE_REQUEST.test(addon);

  const install = useMutation({
    async mutationFn() {
      if (!(await ensureTrusted())) return;
      setLines([]);
      const [name = '', wanted] = addon.split('@');
      const before = installedVersion(name);
      await call('launch.installAddon', { addon });
      await settled();
      const version = installedVersion(name);
      // For a package that the manifest lists, tman passes over the version that it is given, and reports success.
      if (wanted && before && version === before && version !== wanted.replace(/^[=^~]/, ''))
        throw new Error(t('versionKept', { name, version }));
      toast(t('installed', { name: version ? `${name} ${version}` : name }), { tone: 'success' });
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
      {install.error && (
        <Banner tone="danger">
          {translate(install.error.message)} {cause}
        </Banner>
      )}
    </Dialog>
  );
}
