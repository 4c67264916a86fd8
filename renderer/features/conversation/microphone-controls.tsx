import { Mic, MicOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton, Select, showError } from '../../ui';
import { chooseMicrophone, setMicrophoneMuted, toggleMicrophone, useMicrophone } from './microphone';
import { t } from './strings';

function Level(): ReactNode {
  const percent = useMicrophone(({ level }) => Math.round(level * 20) * 5);
  return <meter className="conversation-level" aria-label={t('level')} min={0} max={100} value={percent} />;
}

export function MicrophoneControls({ disabled }: { disabled: boolean }): ReactNode {
  const on = useMicrophone((microphone) => microphone.on);
  const muted = useMicrophone((microphone) => microphone.muted);
  const device = useMicrophone((microphone) => microphone.device);
  const devices = useMicrophone((microphone) => microphone.devices);
  return (
    <>
      <IconButton
        icon={Mic}
        label={t('microphone')}
        aria-pressed={on}
        disabled={disabled}
        onClick={() => toggleMicrophone().catch(showError)}
      />
      {on && (
        <>
          <Level />
          <IconButton icon={MicOff} label={t('mute')} aria-pressed={muted} onClick={() => setMicrophoneMuted(!muted)} />
          <Select
            className="conversation-device"
            aria-label={t('device')}
            value={device}
            onChange={(event) => chooseMicrophone(event.target.value).catch(showError)}
          >
            {devices.map(({ id, label }) => (
              <option key={id} value={id}>
                {label}
              </option>
            ))}
          </Select>
        </>
      )}
    </>
  );
}
