import { create } from 'zustand';
import { joinBytes } from '../../../shared/audio/pcm';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { call } from '../../core/backend/client';
import { getPreference, setPreference } from '../../core/backend/preferences';
import { isRunning } from '../../core/run/store';
import { showError, toast } from '../../ui';
import { ensureHearing } from './hearing';
import workletUrl from './microphone-worklet?worker&url';
import { t } from './strings';

const DEVICE_PREFERENCE = 'conversation.microphone';
/** TEN's transports give their ASR audio at this rate. */
const SAMPLE_RATE = 16_000;
/** These frames make five seconds. Older speech is of no use to a conversation. */
const MOST_WAITING_FRAMES = 250;
const LEVEL_FALL = 0.85;

interface Microphone {
  on: boolean;
  /** A muted microphone sends silence, from which an ASR learns that the user has finished. */
  muted: boolean;
  /** The level runs from 0 to 1. */
  level: number;
  device?: string;
  devices: { id: string; label: string }[];
}

export const useMicrophone = create<Microphone>(() => ({ on: false, muted: false, level: 0, devices: [] }));

let open: { stream: MediaStream; context: AudioContext } | undefined;
let attempts = 0;

async function askForStream(): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new UserError(t('insecure'));
  const deviceId = getPreference<string>(DEVICE_PREFERENCE);
  try {
    return await navigator.mediaDevices.getUserMedia({
      audio: { deviceId, channelCount: 1, echoCancellation: true, noiseSuppression: true, autoGainControl: true },
    });
  } catch (error) {
    const { name } = error as DOMException;
    if (name === 'NotAllowedError') throw new UserError(t('microphoneDenied'));
    throw new UserError(
      name === 'NotFoundError' ? t('noMicrophone') : t('microphoneFailed', { reason: errorMessage(error) }),
    );
  }
}

/** Firefox connects a stream only at the device's own rate. The backend resamples whatever comes. */
function listenTo(stream: MediaStream): MediaStreamAudioSourceNode {
  const context = new AudioContext({ sampleRate: SAMPLE_RATE });
  try {
    return context.createMediaStreamSource(stream);
  } catch {
    void context.close();
    return new AudioContext().createMediaStreamSource(stream);
  }
}

/** Sends one call at a time. Frames that come meanwhile go together in the next, so a slow machine builds no queue. */
function createSender(sampleRate: number): (frame: Int16Array) => Promise<void> {
  let waiting: Uint8Array[] = [];
  let sending = false;
  return async (frame) => {
    waiting = [...waiting.slice(1 - MOST_WAITING_FRAMES), new Uint8Array(frame.buffer)];
    if (sending) return;
    const pcm = joinBytes(waiting.splice(0));
    sending = true;
    await call('run.microphone', { sampleRate, pcm }).catch((error: unknown) => {
      if (open && isRunning()) showError(error);
      stopMicrophone();
    });
    sending = false;
  };
}

function showLevel(frame: Int16Array): void {
  const peak = frame.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0) / 0x8000;
  useMicrophone.setState(({ level }) => ({ level: Math.max(Math.sqrt(peak), level * LEVEL_FALL) }));
}

export async function startMicrophone(): Promise<void> {
  stopMicrophone();
  const attempt = attempts;
  const stream = await askForStream();
  const [track] = stream.getAudioTracks();
  // The microphone was turned off, or the run ended, while the browser was asking.
  if (attempt !== attempts || !track) return track?.stop();
  const source = listenTo(stream);
  const context = source.context as AudioContext;
  open = { stream, context };
  track.onended = stopMicrophone;

  await context.audioWorklet.addModule(workletUrl);
  const inputs = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'audioinput');
  if (attempt !== attempts) return;
  const frames = new AudioWorkletNode(context, 'microphone-frames', { numberOfOutputs: 0 });
  const send = createSender(context.sampleRate);
  frames.port.onmessage = ({ data }) => {
    if (attempt !== attempts) return;
    showLevel(data);
    void send(data);
  };
  source.connect(frames);
  useMicrophone.setState({
    on: true,
    device: track.getSettings().deviceId,
    devices: inputs.map(({ deviceId, label }) => ({ id: deviceId, label })),
  });
}

export function stopMicrophone(): void {
  attempts++;
  for (const track of open?.stream.getTracks() ?? []) track.stop();
  void open?.context.close();
  open = undefined;
  useMicrophone.setState({ on: false, muted: false, level: 0 });
}

export async function toggleMicrophone(): Promise<void> {
  if (useMicrophone.getState().on) return stopMicrophone();
  const understood = await ensureHearing();
  if (!isRunning()) return;
  await startMicrophone();
  if (!understood) toast(t('notUnderstood'));
}

export function setMicrophoneMuted(muted: boolean): void {
  for (const track of open?.stream.getAudioTracks() ?? []) track.enabled = !muted;
  useMicrophone.setState({ muted });
}

export async function chooseMicrophone(device: string): Promise<void> {
  const { muted } = useMicrophone.getState();
  setPreference(DEVICE_PREFERENCE, device);
  await startMicrophone();
  setMicrophoneMuted(muted);
}
