import { FileDown, FolderOpen, X } from 'lucide-react';
import type { Feature } from '../../core/feature';
import { closeRecording, openRecording } from './open';
import { SaveRecordingButton } from './save-button';
import { t } from './strings';

export const feature: Feature = {
  toolbar: [{ order: 80, Content: SaveRecordingButton }],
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
      id: 'recording.close',
      label: () => t('close'),
      icon: X,
      menu: 'file',
      order: 420,
      onAnyScreen: true,
      when: ({ recording }) => recording !== undefined,
      run: closeRecording,
    },
  ],
};
