import { CircleStop, FileAudio, SendHorizontal, Volume2, VolumeOff } from 'lucide-react';
import { type FormEvent, type ReactNode, useEffect, useRef } from 'react';
import { create } from 'zustand';
import { call } from '../../core/backend/client';
import { isRunning, useRun } from '../../core/run/store';
import { IconButton, Input, showError } from '../../ui';
import { sayWav, stopSpeaking } from './actions';
import { MicrophoneControls } from './microphone-controls';
import { setSpeakerMuted, useSpeaker } from './speaker';
import { t } from './strings';

/** The draft outlives the panel, which is unmounted while another tab shows. */
const useDraft = create<{ text: string }>(() => ({ text: '' }));

function send(event: FormEvent): void {
  event.preventDefault();
  const text = useDraft.getState().text.trim();
  if (!text) return;
  useDraft.setState({ text: '' });
  call('run.say', { text }).catch((error: unknown) => {
    useDraft.setState((draft) => ({ text: draft.text || text }));
    showError(error);
  });
}

export function Composer(): ReactNode {
  const running = useRun(({ status }) => isRunning(status));
  const inTurn = useRun(
    ({ conversation }) => conversation.findLast((event) => event.type === 'turn')?.phase === 'start',
  );
  const { muted, playing } = useSpeaker();
  const { text } = useDraft();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (running && document.activeElement === document.body) input.current?.focus();
  }, [running]);

  return (
    <form className="conversation-composer row" onSubmit={send}>
      <MicrophoneControls disabled={!running} />
      <Input
        ref={input}
        className="spacer"
        aria-label={t('say')}
        placeholder={t('say')}
        disabled={!running}
        value={text}
        onChange={(event) => useDraft.setState({ text: event.target.value })}
      />
      <IconButton type="submit" icon={SendHorizontal} label={t('send')} disabled={!running || !text.trim()} />
      <IconButton
        icon={CircleStop}
        label={t('stopSpeaking')}
        disabled={!running || !(inTurn || playing)}
        onClick={() => stopSpeaking().catch(showError)}
      />
      <IconButton icon={FileAudio} label={t('sayWav')} disabled={!running} onClick={() => sayWav().catch(showError)} />
      <IconButton
        icon={muted ? VolumeOff : Volume2}
        label={t('muteSpeaker')}
        aria-pressed={muted}
        onClick={() => setSpeakerMuted(!muted)}
      />
    </form>
  );
}
