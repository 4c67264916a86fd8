import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { unknownAddons } from '../../../shared/check/lone';
import { textOf } from '../../../shared/edit/apply';
import { PROPERTY } from '../../../shared/model/file-key';
import { diskKey } from '../../../shared/model/snapshot';
import { call } from '../../core/backend/client';
import { runCommand } from '../../core/commands';
import { shownName } from '../../core/document/file-name';
import { useDocument } from '../../core/document/store';
import { Banner, Button, download, IconButton, showError, type Tone } from '../../ui';
import { useBackendSilence } from './backend-silence';
import { resolveConflict } from './conflict-dialog';
import { reviewChanges } from './review-dialog';
import { revert, save, useSaving } from './save';
import { t } from './strings';
import { offerUpgrade } from './upgrade-dialog';

interface NoticeProps {
  tone: Tone;
  actions: [label: string, run: () => Promise<unknown>][];
  dismissible?: boolean;
  children: string;
}

function Notice({ tone, actions, dismissible, children }: NoticeProps): ReactNode {
  const [dismissed, setDismissed] = useState(false);
  if (dismissed) return null;
  return (
    <Banner
      tone={tone}
      actions={
        <>
          {actions.map(([label, run]) => (
            <Button key={label} size="small" onClick={() => run().catch(showError)}>
              {label}
            </Button>
          ))}
          {dismissible && <IconButton size="small" icon={X} label={t('dismiss')} onClick={() => setDismissed(true)} />}
        </>
      }
    >
      {children}
    </Banner>
  );
}

/** Shows what the user should know about the app's files, worst first. */
export function FileBanners(): ReactNode {
  const app = useDocument((state) => state.app);
  const { conflicts, recovered, unsaved, crashCopyFailure } = useDocument((state) => state.status);
  const failure = useSaving((state) => state.failure);
  const silent = useBackendSilence(app !== undefined);
  if (!app) return null;
  const { root, files, lone } = app.snapshot;
  const unknown = lone ? unknownAddons(app) : [];
  const library: NoticeProps['actions'][number] = [t('library'), () => runCommand('library.open')];
  const saveCopy = async (): Promise<void> => download(diskKey(app.snapshot, PROPERTY), textOf(files[PROPERTY]));
  const unfetched = Object.keys(files).filter((file) => files[file]?.status === 'needs-consent');
  return (
    <div key={root}>
      {silent && <Banner tone="danger">{t('notAnswering')}</Banner>}
      {failure && unsaved.length > 0 && conflicts.length === 0 && (
        <Notice tone="danger" actions={[[t('tryAgain'), save]]} dismissible>
          {t('saveFailed', { reason: failure })}
        </Notice>
      )}
      {conflicts.map((file) => (
        <Notice key={file} tone="warning" actions={[[t('compare'), () => resolveConflict(file)]]}>
          {t('conflict', { file: shownName(file) })}
        </Notice>
      ))}
      {crashCopyFailure && unsaved.length > 0 && (
        <Notice tone="warning" actions={[[t('saveNow'), save]]} dismissible>
          {t('noCrashCopy', { reason: crashCopyFailure })}
        </Notice>
      )}
      {recovered && unsaved.length > 0 && (
        <Notice
          tone="info"
          actions={[
            [t('review'), reviewChanges],
            [t('revert'), revert],
          ]}
          dismissible
        >
          {t('recovered')}
        </Notice>
      )}
      {unfetched.map((url) => (
        <Notice
          key={url}
          tone="info"
          actions={[[t('fetch'), () => call('workspace.allowImport', { url })]]}
          dismissible
        >
          {t('consent', { url })}
        </Notice>
      ))}
      {lone && (
        <Notice tone="info" actions={lone === 'copy' ? [library, [t('saveCopy'), saveCopy]] : [library]} dismissible>
          {[t(`lone.${lone}`), unknown.length > 0 && t('loneUnknown', { count: unknown.length })]
            .filter(Boolean)
            .join(' ')}
        </Notice>
      )}
      {!app.generation.current && (
        <Notice tone="neutral" actions={[[t('upgrade'), offerUpgrade]]} dismissible>
          {t('older')}
        </Notice>
      )}
    </div>
  );
}
