import { FileDown, History } from 'lucide-react';
import type { ReactNode } from 'react';
import { runCommand } from '../../core/commands';
import { useRun } from '../../core/run/store';
import { IconButton } from '../../ui';
import { t } from './strings';

export function RecordingButtons(): ReactNode {
  const savable = useRun(({ trace, recording }) => trace !== undefined && !recording);
  return (
    savable && (
      <>
        <IconButton icon={History} label={t('runs')} onClick={() => runCommand('recording.runs')} />
        <IconButton icon={FileDown} label={t('save')} onClick={() => runCommand('recording.save')} />
      </>
    )
  );
}
