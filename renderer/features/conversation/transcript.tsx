import { ArrowLeftRight, AudioLines, RotateCw } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { TurnSummary } from '../../../shared/diagnosis/summary';
import type { SwapEvent, TranscriptEvent, TurnResult } from '../../../shared/model/run-events';
import { type ConversationEvent, isInside } from '../../../shared/model/run-status';
import { call } from '../../core/backend/client';
import { isRunning, useRun } from '../../core/run/store';
import { diagnosisText } from '../../core/trace/diagnosis';
import { PlayLine, soundOfLine } from '../../core/trace/play-line';
import { useOverview, useReader } from '../../core/trace/shown';
import { showMessages } from '../../core/trace/views';
import { Badge, Button, classes, showError, translate } from '../../ui';
import { useStickToEnd } from '../../ui/stick-to-end';
import { t } from './strings';

function useTurn(turn: number): TurnSummary | undefined {
  return useOverview((overview) => overview?.turns.findLast((each) => each.turn === turn));
}

function Line({ turn, role, text, final }: TranscriptEvent): ReactNode {
  const header = useRun(({ recording }) => recording?.header);
  const reader = useReader();
  const sound = soundOfLine(useTurn(turn), role, header);
  return (
    <div className={classes('conversation-row', `from-${role}`)} data-role={role} data-final={final}>
      <span className="conversation-speaker">
        {t(header && role === 'user' ? 'role.recordedUser' : `role.${role}`)}
      </span>
      <div className="conversation-line">
        <p className={classes('conversation-text', !final && 'partial')}>{text}</p>
        {sound && final && <PlayLine reader={reader} sound={sound} />}
      </div>
    </div>
  );
}

function SwapNote({ node, from, to, phase, error = '', warning }: SwapEvent): ReactNode {
  const key = phase === 'done' && from === to ? 'settings' : phase;
  return (
    <div className={classes('conversation-row note', phase === 'failed' && 'failed')}>
      <ArrowLeftRight size={12} className="conversation-speaker" />
      <p className="conversation-text">
        {t(`swap.${key}`, { node, from, to, error })}
        {warning && (
          <>
            {' '}
            <Badge tone="warning">{t('swap.warning')}</Badge> {translate(warning)}
          </>
        )}
      </p>
    </div>
  );
}

function FailedTurn({ turn, outcome, detail, partly }: TurnResult): ReactNode {
  const summary = useTurn(turn);
  const canRetry = useRun(({ status, recording }) => !recording && isRunning(status) && isInside(status));
  const { diagnosis, stages } = summary ?? {};
  const hasText = outcome === 'audio-unavailable' || stages?.sentence !== undefined;
  // A reply that is there to read has only lost its audio.
  const label =
    partly || outcome === 'spoken' ? 'partly' : hasText && outcome === 'silent' ? 'audio-unavailable' : outcome;
  return (
    <div className="conversation-row note" data-outcome={outcome}>
      <div className="conversation-trouble">
        <Badge tone={diagnosis?.changedSince ? 'neutral' : 'danger'}>{t(`outcome.${label}`)}</Badge>
        <p className="conversation-text">{diagnosis ? diagnosisText(diagnosis) : detail && translate(detail)}</p>
        {diagnosis?.span && diagnosis.evidence && (
          <Button size="small" icon={AudioLines} onClick={() => showMessages({ seq: diagnosis.evidence?.seq })}>
            {t('listen')}
          </Button>
        )}
        {hasText && outcome !== 'spoken' && canRetry && (
          <Button size="small" icon={RotateCw} onClick={() => call('run.retrySpeech', { turn }).catch(showError)}>
            {t('retry')}
          </Button>
        )}
      </div>
    </div>
  );
}

const TranscriptRow = memo(({ event }: { event: ConversationEvent }): ReactNode => {
  const recorded = useRun(({ recording }) => recording !== undefined);
  if (event.type === 'transcript') return event.text.trim() ? <Line {...event} /> : null;
  if (event.type === 'swap') return <SwapNote {...event} />;
  if (event.phase === 'end' && event.warning) {
    return (
      <div className="conversation-row note">
        <p className="conversation-text">
          <Badge tone="warning">{t('soundWarning')}</Badge> {translate(event.warning)}
        </p>
      </div>
    );
  }
  if (event.phase === 'start' || (event.outcome === 'spoken' && !event.partly)) return null;
  const { outcome } = event;
  if (outcome !== 'interrupted' && outcome !== 'stopped') return <FailedTurn {...event} />;
  return (
    <div className="conversation-row note" data-outcome={outcome}>
      <p className="conversation-text">{t(recorded && outcome === 'stopped' ? 'stoppedThen' : `outcome.${outcome}`)}</p>
    </div>
  );
});

function keyOf(event: ConversationEvent): string {
  if (event.type === 'transcript') return event.id;
  return event.type === 'turn' ? `turn ${event.turn} ${event.phase}` : `swap ${event.node} ${event.t}`;
}

export function Transcript(): ReactNode {
  const conversation = useRun((run) => run.recording?.conversation ?? run.conversation);
  const scroller = useStickToEnd<HTMLDivElement>();
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <div ref={scroller} className="conversation-log" role="log" aria-label={t('transcript')} tabIndex={0}>
      {conversation.map((event) => (
        <TranscriptRow key={keyOf(event)} event={event} />
      ))}
    </div>
  );
}
