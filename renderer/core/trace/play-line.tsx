import { Play, Square } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { toMono } from '../../../shared/audio/pcm';
import type { TurnSummary } from '../../../shared/diagnosis/summary';
import type { Audio } from '../../../shared/model/run-events';
import type { RecordingHeader } from '../../../shared/recording/schema';
import type { SoundRequest } from '../../../shared/trace/line-sound';
import type { TraceReader } from '../../../shared/trace/reader';
import { IconButton, showError, toast } from '../../ui';
import { play } from '../../ui/waveform/play';
import { t } from './strings';

/** Tells where a turn's line sounds, if its audio is there. `header` is that of the recording that has the turn. */
export function soundOfLine(
  summary: TurnSummary | undefined,
  role: string,
  header?: RecordingHeader,
): SoundRequest | undefined {
  if (!summary || header?.audio === false) return undefined;
  if (role === 'user') return header?.microphone === false ? undefined : summary.saidAloud;
  const { turn, stages, end } = summary;
  return role === 'assistant' && stages.audio !== undefined ? { from: stages.audio, to: end, of: { turn } } : undefined;
}

/** Plays a line of the conversation again. */
export function PlayLine({ reader, sound }: { reader: TraceReader; sound: SoundRequest }): ReactNode {
  const [playing, setPlaying] = useState(false);
  const stop = useRef<() => void>(undefined);
  useEffect(() => () => stop.current?.(), []);

  /** After a swap in the middle of a line, its pieces have different rates. */
  function playPieces([piece, ...rest]: Audio[]): void {
    if (!piece) return;
    stop.current = play(toMono(piece), piece.sampleRate, 0, (position, going) => {
      setPlaying(going);
      if (!going && position === 0) playPieces(rest);
    });
  }

  async function start(): Promise<void> {
    const pieces = (await reader.sound(sound)).filter((piece) => toMono(piece).length > 0);
    if (pieces.length === 0) toast(t('noSound'));
    playPieces(pieces);
  }

  return (
    <IconButton
      size="small"
      icon={playing ? Square : Play}
      label={t(playing ? 'stopLine' : 'playLine')}
      onClick={() => (playing ? stop.current?.() : start().catch(showError))}
    />
  );
}
