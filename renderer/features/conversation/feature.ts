import { CircleStop, FileAudio, MessagesSquare, Mic } from 'lucide-react';
import type { SpeakerEvent } from '../../../shared/model/run-events';
import { on } from '../../core/backend/client';
import type { Feature } from '../../core/feature';
import { isActive, isRunning, useRun } from '../../core/run/store';
import type { WindowState } from '../../core/window-state';
import { toast } from '../../ui';
import { sayWav, stopSpeaking } from './actions';
import { ConversationPanel } from './conversation-panel';
import { stopMicrophone, toggleMicrophone } from './microphone';
import { closeSpeaker, onSpeakerEvent, setSpeakerMuted } from './speaker';
import { t } from './strings';

function playOrExplain(event: SpeakerEvent): void {
  try {
    onSpeakerEvent(event);
  } catch (error) {
    if (event.action !== 'play' || (error as DOMException).name !== 'NotSupportedError') throw error;
    toast(t('cannotPlay', { rate: event.audio.sampleRate, addon: event.addon }), { tone: 'danger' });
  }
}

const when = ({ run }: WindowState): boolean => isRunning(run);

export const feature: Feature = {
  start() {
    on('run.speaker', playOrExplain);
    useRun.subscribe(({ status }, before) => {
      // The agent's own client plays it too, and that client's microphone would hear this speaker.
      const attached = status.target === 'attached';
      if (attached !== (before.status.target === 'attached')) setSpeakerMuted(attached);
      if (status.state === before.status.state || (isActive(status) && status.state !== 'stopping')) return;
      stopMicrophone();
      closeSpeaker();
    });
  },
  panels: [{ id: 'conversation', title: () => t('title'), icon: MessagesSquare, order: 0, Content: ConversationPanel }],
  commands: [
    {
      id: 'conversation.microphone',
      label: () => t('toggleMicrophone'),
      icon: Mic,
      menu: 'run',
      order: 100,
      when,
      run: toggleMicrophone,
    },
    {
      id: 'conversation.stopSpeaking',
      label: () => t('stopSpeaking'),
      icon: CircleStop,
      menu: 'run',
      order: 101,
      when,
      run: stopSpeaking,
    },
    {
      id: 'conversation.sayWav',
      label: () => t('sayWav'),
      icon: FileAudio,
      menu: 'run',
      order: 102,
      when,
      run: sayWav,
    },
  ],
};
