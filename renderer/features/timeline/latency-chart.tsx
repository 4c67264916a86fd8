import { type ReactNode, useEffect, useRef } from 'react';
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { STAGES, type TurnSummary } from '../../../shared/diagnosis/summary';
import { useTheme } from '../../core/appearance';
import { duration } from '../../core/trace/controls';
import { t } from './strings';
import { STAGE_COLOURS } from './waterfall';

interface ChartProps {
  turns: TurnSummary[];
  onChoose(summary: TurnSummary): void;
}

function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

function dataOf(turns: TurnSummary[]): UPlot.AlignedData {
  return [
    turns.map(({ turn }) => turn),
    ...STAGES.map((stage) =>
      turns.map(({ stages: { [stage]: at }, start }) => (at === undefined ? null : Math.max(0, at - start))),
    ),
  ];
}

/** Draws a dashed line after each turn in which a node was swapped, and on each that was interrupted. */
function drawNotes(plot: UPlot, turns: TurnSummary[]): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.setLineDash([3 * devicePixelRatio]);
  ctx.lineWidth = devicePixelRatio;
  for (const { turn, notes } of turns) {
    for (const { kind } of notes) {
      const x = plot.valToPos(kind === 'swap' ? turn + 0.45 : turn, 'x', true);
      ctx.strokeStyle = token(kind === 'swap' ? '--accent' : '--warning');
      ctx.beginPath();
      ctx.moveTo(x, bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
      ctx.stroke();
    }
  }
  ctx.restore();
}

function optionsFor(latest: { current: ChartProps }): UPlot.Options {
  const axis = {
    stroke: () => token('--text-muted'),
    font: `11px ${token('--font')}`,
    ticks: { show: false },
    grid: { stroke: () => token('--border'), width: 1 },
  };
  return {
    width: 0,
    height: 0,
    padding: [8, 4, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: { time: false, range: ({ data: [turns] }) => [(turns[0] ?? 0) - 0.5, (turns[turns.length - 1] ?? 0) + 0.5] },
      y: { range: (_, __, most) => [0, Math.max(10, (most ?? 0) * 1.1)] },
    },
    axes: [
      { ...axis, size: 22, gap: 2, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500], space: 28, grid: { show: false } },
      { ...axis, size: 56, space: 28, values: (_, ticks) => ticks.map(duration) },
    ],
    series: [
      {},
      ...STAGES.map((stage) => {
        const colour = (): string => token(STAGE_COLOURS[stage]);
        return { stroke: colour, width: 1.5, points: { show: true, size: 5, fill: colour } };
      }),
    ],
    hooks: { draw: [(plot) => drawNotes(plot, latest.current.turns)] },
  };
}

export function LatencyChart(props: ChartProps): ReactNode {
  const { turns } = props;
  const theme = useTheme();
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<UPlot>(undefined);
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    const element = holder.current as HTMLDivElement;
    const chart = new UPlot(optionsFor(latest), dataOf(latest.current.turns), element);
    plot.current = chart;
    chart.over.addEventListener('click', () => {
      const summary = latest.current.turns[chart.cursor.idx ?? -1];
      if (summary) latest.current.onChoose(summary);
    });
    const observer = new ResizeObserver(() =>
      chart.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, []);

  // The chart is drawn a frame later, since the theme's colours reach the page only after this render.
  useEffect(() => {
    const frame = requestAnimationFrame(() => plot.current?.setData(dataOf(turns)));
    return () => cancelAnimationFrame(frame);
  }, [turns, theme]);

  const waits = turns
    .flatMap(({ turn, start, stages: { audio } }) => (turn > 0 && audio !== undefined ? [audio - start] : []))
    .sort((a, b) => a - b);
  const median = ((waits[(waits.length - 1) >> 1] ?? 0) + (waits[waits.length >> 1] ?? 0)) / 2;
  return (
    <figure className="latency-chart">
      <figcaption className="row">
        <h3>{t('chart')}</h3>
        {waits.length > 0 && <span className="muted truncate">{t('median', { time: duration(median) })}</span>}
      </figcaption>
      <div className="latency-plot" ref={holder} role="img" aria-label={t('chart')} />
      <ul className="latency-legend">
        {STAGES.map((stage) => (
          <li key={stage}>
            <span style={{ background: `var(${STAGE_COLOURS[stage]})` }} />
            {t(`stage.${stage}`)}
          </li>
        ))}
      </ul>
    </figure>
  );
}
