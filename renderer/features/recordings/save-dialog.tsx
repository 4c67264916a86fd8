import { type ReactNode, useEffect, useRef, useState } from 'react';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { RECORDING_LIMITS } from '../../../shared/recording/limits';
import { call } from '../../core/backend/client';
import { useRun } from '../../core/run/store';
import { Banner, Button, Checkbox, Dialog, download, Progress, showModal } from '../../ui';
import { t } from './strings';

export async function askToSave(): Promise<void> {
  await showModal((done) => <SaveDialog onClose={() => done()} />);
}

/** Gives nothing when `cancelled` turns true on the way. */
async function collect(audio: boolean, cancelled: () => boolean): Promise<Blob | undefined> {
  const recording = await call('trace.startRecording', { audio });
  const parts: Blob[] = [];
  let bytes = 0;
  while (!cancelled()) {
    const piece = await call('trace.readRecording', { recording });
    if (piece === null) return new Blob(parts);
    const part = new Blob([piece]);
    parts.push(part);
    bytes += part.size;
    if (bytes > RECORDING_LIMITS.bytes) {
      throw new UserError(t(audio ? 'tooLargeWithAudio' : 'tooLarge', { size: RECORDING_LIMITS.bytes / 2 ** 20 }));
    }
  }
  return undefined;
}

export function recordingFileName(graphName = 'run', time = Date.now()): string {
  const graph = graphName.replace(/[^\p{L}\p{N}_-]+/gu, '-');
  const localTime = new Date(time).toLocaleString('sv').replace(' ', '-').replaceAll(':', '');
  return `${graph}-${localTime}.patchbay.jsonl`;
}

function SaveDialog({ onClose }: { onClose(): void }): ReactNode {
  const [audio, setAudio] = useState(false);
  const [saving, setSaving] = useState(false);
  const [failure, setFailure] = useState<string>();
  const open = useRef(true);
  useEffect(() => {
    open.current = true;
    return () => {
      open.current = false;
    };
  }, []);

  async function save(): Promise<void> {
    setSaving(true);
    setFailure(undefined);
    try {
      const file = await collect(audio, () => !open.current);
      if (file) download(recordingFileName(useRun.getState().trace?.graph), file);
      onClose();
    } catch (error) {
      setFailure(errorMessage(error));
      setSaving(false);
    }
  }

  const footer = (
    <>
      <Button onClick={onClose}>{t('cancel')}</Button>
      <Button variant="primary" busy={saving} onClick={save}>
        {t('saveAction')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('saveTitle')} description={t('saveHint')} onClose={onClose} footer={footer}>
      <div className="stack">
        <Checkbox
          label={t('withAudio')}
          checked={audio}
          disabled={saving}
          onChange={({ target }) => setAudio(target.checked)}
        />
        {saving && <Progress label={t('saving')} />}
        {failure && <Banner tone="danger">{failure}</Banner>}
      </div>
    </Dialog>
  );
}
