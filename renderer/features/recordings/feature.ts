import { FileDown, FolderOpen, History, X } from 'lucide-react';
import type { Feature } from '../../core/feature';
import { RecordingButtons } from './buttons';
import { closeRecording, openRecording, useLog } from './open';
import { t } from './strings';

export const feature: Feature = {
  toolbar: [{ order: 80, Content: RecordingButtons }],
  services: { 'recordings.open': openRecording },
  commands: [
    {
      id: 'recording.open',
      label: () => t('open'),
      icon: FolderOpen,
      menu: 'file',
      order: 400,
      onAnyScreen: true,
      run: () => openRecording(),
    },
    {
      id: 'recording.save',
      label: () => t('save'),
      icon: FileDown,
      menu: 'file',
      order: 410,
      when: ({ trace }) => trace !== undefined,
      run: async () => (await import('./save-dialog')).askToSave(),
    },
    {
      id: 'recording.runs',
      label: () => t('runs'),
      icon: History,
      menu: 'run',
      order: 400,
      onAnyScreen: true,
      when: ({ app }) => app !== undefined,
      run: async () => (await import('./runs-dialog')).showKeptRuns(),
    },
    {
      id: 'recording.close',
      label: () => t(useLog.getState().opened ? 'closeLog' : 'close'),
      icon: X,
      menu: 'file',
      order: 420,
      onAnyScreen: true,
      when: ({ recording }) => recording !== undefined,
      run: closeRecording,
    },
  ],
};
