import { FileDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { runCommand } from '../../core/commands';
import { useRun } from '../../core/run/store';
import { IconButton } from '../../ui';
import { t } from './strings';

export function SaveRecordingButton(): ReactNode {
  const savable = useRun(({ trace, recording }) => trace !== undefined && !recording);
  return savable && <IconButton icon={FileDown} label={t('save')} onClick={() => runCommand('recording.save')} />;
}
