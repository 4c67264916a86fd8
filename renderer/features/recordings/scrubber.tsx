import { Pause, Play } from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect, useState } from 'react';
import type { Recording } from '../../../shared/recording/reader';
import { useRun } from '../../core/run/store';
import { clock } from '../../core/trace/controls';
import { seek } from '../../core/trace/shown';
import { classes, IconButton, Select } from '../../ui';
import { t } from './strings';

const SPEEDS = [0.1, 0.25, 1, 4, 16];
const TICK_MS = 50;
const STEPS = 1000;

export function Scrubber({ recording: { replay, overview } }: { recording: Recording }): ReactNode {
  const playhead = useRun((state) => state.playhead);
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(1);
  const { duration } = replay;
  const share = (time: number): number => (duration > 0 ? time / duration : 1);

  useEffect(() => {
    if (!playing) return;
    let before = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      const next = useRun.getState().playhead + (now - before) * speed;
      before = now;
      seek(next);
      if (next >= duration) setPlaying(false);
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [playing, speed, duration]);

  return (
    <div className="toolbar scrubber">
      <IconButton
        icon={playing ? Pause : Play}
        label={t(playing ? 'pause' : 'play')}
        onClick={() => {
          if (!playing && playhead >= duration) seek(0);
          setPlaying(!playing);
        }}
      />
      <span className="scrubber-time">{clock(playhead)}</span>
      <div className="scrubber-track">
        <div className="scrubber-turns">
          {overview.turns.map(({ turn, start, end = duration, diagnosis }) => (
            <span
              key={turn}
              className={classes(diagnosis && 'silent')}
              style={{ left: `${share(start) * 100}%`, width: `${share(end - start) * 100}%` }}
            />
          ))}
        </div>
        <input
          type="range"
          aria-label={t('position')}
          aria-valuetext={clock(playhead)}
          style={{ '--played': `${share(playhead) * 100}%` } as CSSProperties}
          max={STEPS}
          value={Math.round(share(playhead) * STEPS)}
          onChange={({ target }) => seek((target.valueAsNumber / STEPS) * duration)}
        />
      </div>
      <span className="scrubber-time muted">{clock(duration)}</span>
      <Select aria-label={t('speed')} value={speed} onChange={({ target }) => setSpeed(Number(target.value))}>
        {SPEEDS.map((option) => (
          <option key={option} value={option}>
            {option}×
          </option>
        ))}
      </Select>
    </div>
  );
}
