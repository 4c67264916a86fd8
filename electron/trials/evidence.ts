import { joinFrames } from '../../shared/audio/join-frames';
import type { SoundFinding } from '../../shared/audio/judge-sound';
import type { Audio } from '../../shared/model/run-events';

/** Joins frames for a result. Audio that is really text may quote a key, so then the bytes are masked as well. */
export function clipOf(frames: readonly Audio[], findings: SoundFinding[], mask: (text: string) => string): Audio {
  const audio = joinFrames(frames);
  if (!findings.some(({ kind }) => kind === 'text')) return audio;
  const text = Buffer.from(audio.pcm).toString('latin1');
  return { ...audio, pcm: Uint8Array.from(Buffer.from(mask(text), 'latin1')) };
}
