import type { ReactNode } from 'react';
import { STAGES, type Stage, type TurnNote, type TurnSummary } from '../../../shared/diagnosis/summary';
import { useRun } from '../../core/run/store';
import { duration } from '../../core/trace/controls';
import { classes } from '../../ui';
import { t } from './strings';

/** Each stage has the colour of the role that it waits for. */
export const STAGE_COLOURS: Record<Stage, string> = {
  transcript: '--role-asr',
  token: '--role-llm',
  sentence: '--role-tool',
  audio: '--role-tts',
};

function noteText(note: TurnNote, start: number): string {
  const time = duration(note.t - start);
  return note.kind === 'swap'
    ? t('swappedAt', { node: note.node, addon: note.addon, time })
    : t('interruptedAt', { time });
}

export function Waterfall({ summary }: { summary: TurnSummary }): ReactNode {
  const { turn, start, stages, notes, outcome, end } = summary;
  const gaveUpAt = stages.audio === undefined ? end : undefined;
  const last = Math.max(start + 1, gaveUpAt ?? 0, ...Object.values(stages));
  // An interruption may come long after the first audio. It is then marked at the edge, so the stages keep their room.
  const span = Math.max(last, ...notes.map((note) => Math.min(note.t, start + (last - start) * 1.5))) - start;
  const fromLog = useRun(({ recording }) => recording?.fromLog);
  const percent = (time: number): number => Math.max(0, Math.min(100, ((time - start) / span) * 100));
  // A greeting needs no transcript, and a realtime model no sentence: stages that a turn went past are left out.
  const furthest = STAGES.findLastIndex((stage) => stage in stages);
  const rows = STAGES.filter((stage, index) => stage in stages || index > Math.max(furthest, turn === 0 ? 1 : -1));

  return (
    <>
      <table className="waterfall">
        <caption className="muted">
          {t(turn === 0 ? 'waterfallGreeting' : fromLog ? 'waterfallOfLog' : 'waterfall')}
        </caption>
        <tbody>
          {rows.map((stage, index) => {
            const at = stages[stage];
            const earlier = rows.slice(0, index).map((other) => stages[other] ?? start);
            const from = Math.min(at ?? last, Math.max(start, ...earlier));
            const awaited = at === undefined && rows.slice(0, index).every((other) => other in stages);
            const until = awaited ? gaveUpAt : at;
            return (
              <tr key={stage}>
                <th scope="row">{t(`stage.${stage}`)}</th>
                <td className="waterfall-track">
                  {until !== undefined && (
                    <span
                      className={classes('waterfall-bar', awaited && 'awaited')}
                      style={{
                        left: `${percent(from)}%`,
                        width: `${percent(until) - percent(from)}%`,
                        color: `var(${STAGE_COLOURS[stage]})`,
                      }}
                    />
                  )}
                  {notes.map((note) => (
                    <span
                      key={note.kind + note.t}
                      className={`waterfall-note ${note.kind}`}
                      style={{ left: `${percent(note.t)}%` }}
                    />
                  ))}
                </td>
                {at === undefined ? (
                  <td colSpan={2} className="muted">
                    {outcome ? t('notReached') : '…'}
                  </td>
                ) : (
                  <>
                    <td className="muted">+{duration(at - from)}</td>
                    <td>{duration(Math.max(0, at - start))}</td>
                  </>
                )}
              </tr>
            );
          })}
        </tbody>
      </table>
      <ul className="waterfall-notes">
        {notes.map((note) => (
          <li key={note.kind + note.t} className={note.kind}>
            {noteText(note, start)}
          </li>
        ))}
      </ul>
    </>
  );
}
