import type { EdgeProps } from '@xyflow/react';
import type { CSSProperties, ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { boundsOf, centreOf, type Point, pathOf, snap } from '../../shared/drawing/geometry';
import { type DrawnWire, ROW_HEIGHT } from '../../shared/drawing/scene';
import { classes, translate } from '../ui';
import type { WireEdge } from './flow-elements';
import { usePaint } from './paint';
import { useRoute } from './routes';
import { useCanvas } from './store';
import { t } from './strings';

const TAG_STEP = 32;
let numbers: Intl.NumberFormat | undefined;

/** The format is made on first use, since loading its locale data would hold up the window's start. */
function compact(count: number): string {
  numbers ??= new Intl.NumberFormat('en', { notation: 'compact' });
  return numbers.format(count);
}

export function WireView({ id, data, selected, sourceX, sourceY, targetX, targetY }: EdgeProps<WireEdge>): ReactNode {
  const wire = data?.wire as DrawnWire;
  const from = snap({ x: sourceX + wire.exit.x, y: sourceY + wire.exit.y });
  const to = snap({ x: targetX + wire.entry.x, y: targetY + wire.entry.y });
  const route = useRoute(id, from, to);
  const { lit, severity, problems, count, dropped, active } = usePaint(
    useShallow(({ litWires, marks, live }) => ({
      lit: litWires.has(id),
      severity: marks.get(id)?.severity,
      problems: marks.get(id)?.text,
      ...live.wires.get(id),
    })),
  );
  const change = useCanvas((state) => state.view?.changes?.get(id));
  const path = pathOf(route);
  const title = [
    `${wire.name}: ${wire.from} → ${wire.to}`,
    wire.origin !== 'declared' && t(`origin.${wire.origin}`),
    wire.converted && t('converted'),
    change && t(`change.${change}`),
    count && t('messages', { count }),
    dropped && t('droppedHere', { count: dropped }),
    problems && translate(problems),
  ];
  const sign = severity || dropped ? '!' : change ? CHANGE_SIGNS[change] : wire.converted && 'ƒ';
  const spot = tagSpot(route, wire);
  return (
    <g
      className={classes('wire', selected && 'selected', lit && 'lit', active && 'active')}
      style={{ '--kind': `var(--kind-${wire.kind})` } as CSSProperties}
      data-wire={id}
      data-kind={wire.kind}
      data-origin={wire.origin}
      data-severity={severity ?? (dropped ? 'warning' : undefined)}
      data-change={change}
    >
      <title>{title.filter(Boolean).join('\n')}</title>
      <path className="wire-reach" d={path} />
      <path className="wire-line" d={path} />
      {active && <path className="wire-pulse" d={path} />}
      {(sign || !!count) && <Tag at={spot} text={[sign, count && compact(count)].filter(Boolean).join(' ')} />}
    </g>
  );
}

const CHANGE_SIGNS = { added: '+', removed: '−', changed: '~' };

function Tag({ at, text }: { at: Point; text: string }): ReactNode {
  const width = Math.max(14, text.length * 6 + 7);
  return (
    <g className="wire-tag" transform={`translate(${at.x} ${at.y})`}>
      <rect x={-width / 2} y={-7} width={width} height={14} rx={7} />
      <text>{text}</text>
    </g>
  );
}

/**
 * A tag sits on the longest level segment. Wires from neighbouring ports often run side by side, so tags are staggered.
 */
function tagSpot(route: Point[], { exit }: DrawnWire): Point {
  const segments = route.slice(1).map((point, index) => boundsOf([route[index] as Point, point]));
  const longest = segments.reduce((a, b) => (b.width > a.width ? b : a), boundsOf(route.slice(0, 1)));
  const { x, y } = centreOf(longest);
  const step = Math.min(TAG_STEP, Math.max(0, longest.width / 2 - TAG_STEP));
  return { x: x + ((Math.round(exit.y / ROW_HEIGHT) % 3) - 1) * step, y };
}
