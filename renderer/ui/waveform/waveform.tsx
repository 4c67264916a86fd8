import { Pause, Play } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { durationMs, toMono } from '../../../shared/audio/pcm';
import type { Audio } from '../../../shared/model/run-events';
import { IconButton, showError } from '..';
import { defineStrings } from '../i18n/strings';
import { play } from './play';
import './waveform.css';

const COLUMNS = 240;
const SAFE_LEVEL = 0.1;
const STEPS: Record<string, number> = { ArrowRight: 0.05, ArrowLeft: -0.05, Home: -1, End: 1 };

const t = defineStrings('waveform', {
  play: ['Play {{name}}', '播放{{name}}'],
  pause: ['Pause {{name}}', '暂停{{name}}'],
  position: ['Position in {{name}}', '{{name}}的播放位置'],
  audio: ['audio', '音频'],
});

function outline(samples: Float32Array): string {
  let path = '';
  for (let column = 0; column < COLUMNS; column++) {
    const [start, end] = [column, column + 1].map((edge) => Math.floor((edge * samples.length) / COLUMNS));
    const peak = samples.subarray(start, end).reduce((most, sample) => Math.max(most, Math.abs(sample)), 0.02);
    path += `M${column} ${-peak.toFixed(3)}h.7V${peak.toFixed(3)}h-.7z`;
  }
  return path;
}

/** Faulty audio is often noise at full scale, which must not reach anyone's headphones like that. */
function toSafeVolume(samples: Float32Array): Float32Array {
  const level = Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
  return level > SAFE_LEVEL ? samples.map((sample) => (sample * SAFE_LEVEL) / level) : samples;
}

interface WaveformProps {
  audio: Audio;
  /** The label tells several apart for a screen reader. */
  label?: string;
  /** This part is marked as being at fault. */
  mark?: { startMs: number; endMs: number };
}

/** Draws a sound and plays it. */
export function Waveform({ audio, label, mark }: WaveformProps): ReactNode {
  const samples = useMemo(() => toMono(audio), [audio]);
  const path = useMemo(() => outline(samples), [samples]);
  const [position, setPosition] = useState(0);
  const [playing, setPlaying] = useState(false);
  const stop = useRef<() => void>(undefined);
  useEffect(() => () => stop.current?.(), []);
  const name = label ?? t('audio');
  const seconds = durationMs(audio) / 1000;
  const percentAt = (ms: number): string => `${Math.min(100, ms / seconds / 10)}%`;

  function start(from: number): void {
    try {
      stop.current = play(mark ? toSafeVolume(samples) : samples, audio.sampleRate, from, (now, going) => {
        setPosition(now);
        setPlaying(going);
      });
    } catch (error) {
      showError(error);
    }
  }

  function moveTo(wanted: number): void {
    const to = Math.max(0, Math.min(1, wanted));
    if (playing) start(to);
    else setPosition(to);
  }

  return (
    <div className="waveform">
      <IconButton
        size="small"
        icon={playing ? Pause : Play}
        label={t(playing ? 'pause' : 'play', { name })}
        disabled={samples.length === 0}
        onClick={() => (playing ? stop.current?.() : start(position < 1 ? position : 0))}
      />
      <div
        role="slider"
        tabIndex={0}
        aria-label={t('position', { name })}
        aria-valuenow={Math.round(position * 100)}
        aria-valuetext={`${(position * seconds).toFixed(1)} s`}
        onPointerDown={({ clientX, currentTarget }) => {
          const { left, width } = currentTarget.getBoundingClientRect();
          moveTo((clientX - left) / width);
        }}
        onKeyDown={(event) => {
          const step = STEPS[event.key];
          if (step === undefined) return;
          event.preventDefault();
          moveTo(position + step);
        }}
      >
        {mark && seconds > 0 && (
          <span
            className="waveform-mark"
            style={{ left: percentAt(mark.startMs), right: `calc(100% - ${percentAt(mark.endMs)})` }}
          />
        )}
        <svg viewBox={`0 -1 ${COLUMNS} 2`} preserveAspectRatio="none" aria-hidden="true">
          <path d={path} />
        </svg>
        {position > 0 && <span className="waveform-played" style={{ width: `${position * 100}%` }} />}
      </div>
      <span className="waveform-length">{seconds.toFixed(2)} s</span>
    </div>
  );
}
