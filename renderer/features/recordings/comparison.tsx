import type { ReactNode } from 'react';
import { diffGraphs } from '../../../shared/graph/diff';
import type { Recording } from '../../../shared/recording/reader';
import { recordedBody } from '../../../shared/recording/recorded-body';
import { duration, turnLabel } from '../../core/trace/controls';
import { diagnosisText } from '../../core/trace/diagnosis';
import { PlayLine, soundOfLine } from '../../core/trace/play-line';
import { Badge, Button, Dialog } from '../../ui';
import { t } from './strings';

type Run = Recording & { name: string };

/** Each row has what differs, and its value in either run. */
function differences([earlier, later]: [Run, Run]): [what: string, before?: string, after?: string][] {
  const { nodes, edges } = diffGraphs(recordedBody(earlier), recordedBody(later));
  const sides = (change: string, value: string): [string?, string?] =>
    change === 'added' ? [undefined, value] : [value];
  return [
    ...nodes.flatMap(({ id, change, addon, fields, settings }): [string, string?, string?][] =>
      change === 'changed'
        ? [...fields, ...settings].map(({ path, before, after }) => [`${id} ▸ ${path}`, before, after])
        : [[id, ...sides(change, addon)]],
    ),
    ...edges.map(({ from, to, name, change }): [string, string?, string?] => [
      `${from} → ${to}`,
      ...sides(change, name),
    ]),
  ];
}

function TurnCell({ run, turn }: { run: Run; turn: number }): ReactNode {
  const summary = run.overview.turns.find((each) => each.turn === turn);
  if (!summary) return <td className="muted">–</td>;
  const { said, reply, voice, start, stages, diagnosis } = summary;
  const sound = soundOfLine(summary, 'assistant', run.header);
  return (
    <td>
      {said && <p className="muted">{said}</p>}
      <p>{reply}</p>
      {diagnosis && <p className="kept-fault">{diagnosisText(diagnosis)}</p>}
      {stages.audio !== undefined && (
        <div className="row">
          {sound && <PlayLine reader={run.reader} sound={sound} />}
          <Badge>{voice}</Badge>
          <span className="muted">{t('firstAudio', { time: duration(stages.audio - start) })}</span>
        </div>
      )}
    </td>
  );
}

/** Shows two runs side by side: what differed in their graphs as they started, then each turn. */
export function RunComparison({ runs, onClose }: { runs: [Run, Run]; onClose(): void }): ReactNode {
  const changed = differences(runs);
  const turns = [...new Set(runs.flatMap(({ overview }) => overview.turns.map(({ turn }) => turn)))];
  return (
    <Dialog
      title={t('comparison')}
      description={t(changed.length > 0 ? 'graphsDiffer' : 'graphsAgree')}
      size="large"
      onClose={onClose}
      footer={<Button onClick={onClose}>{t('done')}</Button>}
    >
      <table className="table run-comparison" aria-label={t('comparison')}>
        <thead>
          <tr>
            <td />
            {runs.map(({ name }, side) => (
              <th key={side} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {changed.map(([what, before, after], index) => (
            <tr key={index}>
              <th scope="row">{what}</th>
              <td className="mono">{before ?? '–'}</td>
              <td className="mono">{after ?? '–'}</td>
            </tr>
          ))}
          {runs.some(({ overview }) => overview.diagnosis) && (
            <tr>
              <th scope="row">{t('column.result')}</th>
              {runs.map(({ overview: { diagnosis } }, side) => (
                <td key={side} className="kept-fault">
                  {diagnosis && diagnosisText(diagnosis)}
                </td>
              ))}
            </tr>
          )}
          {turns
            .sort((a, b) => a - b)
            .map((turn) => (
              <tr key={turn}>
                <th scope="row">{turnLabel(turn)}</th>
                {runs.map((run, side) => (
                  <TurnCell key={side} run={run} turn={turn} />
                ))}
              </tr>
            ))}
        </tbody>
      </table>
    </Dialog>
  );
}
