import { ArrowRightLeft, ChartGantt, Repeat2, ScrollText } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';
import { create } from 'zustand';
import type { TurnSummary } from '../../../shared/diagnosis/summary';
import type { TurnOutcome } from '../../../shared/model/run-events';
import { useRun } from '../../core/run/store';
import { Slot } from '../../core/slot';
import { duration, NoRun, turnLabel } from '../../core/trace/controls';
import { onOtherTrace, seek, useOverview } from '../../core/trace/shown';
import { showLogs, showMessages } from '../../core/trace/views';
import { Badge, EmptyState, IconButton, type Tone } from '../../ui';
import { LatencyChart } from './latency-chart';
import { t } from './strings';
import { Waterfall } from './waterfall';
import './timeline.css';

const TONES: Record<TurnOutcome, Tone> = {
  spoken: 'success',
  silent: 'danger',
  'audio-unavailable': 'danger',
  deadline: 'danger',
  interrupted: 'neutral',
  stopped: 'neutral',
};

/** No turn is chosen while the panel follows the latest turn of a run. */
const useChosenTurn = create<{ turn?: number }>(() => ({}));
onOtherTrace(() => useChosenTurn.setState({ turn: undefined }));

export function TimelinePanel(): ReactNode {
  const turns = useOverview((overview) => overview?.turns);
  // While the agent runs, the window's own banner shows this diagnosis.
  const trouble = useRun(({ trace, recording }) =>
    recording ? recording.overview.diagnosis : trace?.state === 'running' ? undefined : trace?.diagnosis,
  );
  const replayed = useRun(({ recording, playhead }) => {
    const all = recording?.overview.turns;
    return (all?.findLast(({ start }) => start <= playhead) ?? all?.[0])?.turn;
  });
  const chosen = useChosenTurn(({ turn }) => turn);
  if (!turns) return <NoRun icon={ChartGantt} title={t('noRun')} hint={t('noRunHint')} />;

  const shown = turns.find(({ turn }) => turn === (replayed ?? chosen)) ?? turns.at(-1);
  const choose = (summary: TurnSummary): void => {
    useChosenTurn.setState({ turn: summary === turns.at(-1) ? undefined : summary.turn });
    const next = turns[turns.indexOf(summary) + 1]?.start ?? Number.POSITIVE_INFINITY;
    seek(Math.min(summary.end ?? summary.start, next - 0.001));
  };
  const repeated = JSON.stringify(trouble) === JSON.stringify(shown?.diagnosis);
  return (
    <div className="trace-panel">
      {trouble && !repeated && <Slot name="timeline.diagnosis" props={{ diagnosis: trouble }} />}
      {shown ? (
        <div className="timeline">
          <TurnList turns={turns} shown={shown} onChoose={choose} />
          <TurnDetail summary={shown} />
          <LatencyChart turns={turns} onChoose={choose} />
        </div>
      ) : (
        <EmptyState icon={ChartGantt} title={t('noTurn')} hint={t('noTurnHint')} />
      )}
    </div>
  );
}

function Outcome({ outcome, partly }: Pick<TurnSummary, 'outcome' | 'partly'>): ReactNode {
  const unknown = useRun(({ trace, recording }) =>
    recording?.fromLog ? 'notLogged' : !recording && trace?.state === 'running' ? 'none' : 'unfinished',
  );
  if (partly) return <Badge tone="danger">{t('outcome.partly')}</Badge>;
  return <Badge tone={outcome ? TONES[outcome] : 'info'}>{t(`outcome.${outcome ?? unknown}`)}</Badge>;
}

interface TurnListProps {
  turns: TurnSummary[];
  shown: TurnSummary;
  onChoose(summary: TurnSummary): void;
}

function TurnList({ turns, shown, onChoose }: TurnListProps): ReactNode {
  const current = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const row = current.current;
    row?.scrollIntoView({ block: 'nearest' });
    if (row?.parentElement?.contains(document.activeElement)) row.focus();
  }, [shown.turn]);

  function onKeyDown(event: KeyboardEvent): void {
    const at = turns.indexOf(shown);
    const next = turns[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: turns.length - 1 }[event.key] ?? -1];
    if (!next) return;
    event.preventDefault();
    onChoose(next);
  }

  return (
    <div className="turn-list" role="listbox" aria-label={t('turns')} onKeyDown={onKeyDown}>
      {turns.map((summary) => {
        const { turn, start, said, reply, outcome, stages, notes } = summary;
        const selected = summary === shown;
        return (
          <button
            key={turn}
            ref={selected ? current : undefined}
            type="button"
            role="option"
            aria-selected={selected}
            tabIndex={selected ? 0 : -1}
            onClick={() => onChoose(summary)}
          >
            <span className="turn-name">{turnLabel(turn)}</span>
            <span className="muted truncate spacer">{said ?? reply}</span>
            {notes.some(({ kind }) => kind === 'swap') && <Repeat2 size={13} role="img" aria-label={t('swapped')} />}
            {outcome === 'spoken' && !summary.partly && stages.audio !== undefined ? (
              <span className="turn-latency">{duration(stages.audio - start)}</span>
            ) : (
              <Outcome outcome={outcome} partly={summary.partly} />
            )}
          </button>
        );
      })}
    </div>
  );
}

function TurnDetail({ summary }: { summary: TurnSummary }): ReactNode {
  const { turn, said, reply, outcome, voice, diagnosis } = summary;
  return (
    <section className="turn-detail" aria-label={turnLabel(turn)}>
      <header className="row">
        <h3>{turnLabel(turn)}</h3>
        <Outcome outcome={outcome} partly={summary.partly} />
        {voice && <Badge>{voice}</Badge>}
        <span className="muted truncate spacer">{[said, reply].filter(Boolean).join(' → ')}</span>
        <IconButton size="small" icon={ArrowRightLeft} label={t('messages')} onClick={() => showMessages({ turn })} />
        <IconButton size="small" icon={ScrollText} label={t('logs')} onClick={() => showLogs({ turn })} />
      </header>
      {diagnosis && <Slot name="timeline.diagnosis" props={{ diagnosis }} />}
      <Waterfall summary={summary} />
    </section>
  );
}
