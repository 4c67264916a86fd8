import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useMemo, useRef, useState } from 'react';
import { fitEdge } from '../../../shared/check/fit';
import type { App, Edge } from '../../../shared/model/app';
import { type BodyInApp, refLabel } from '../../core/document/bodies';
import { reveal, useSelection } from '../../core/document/selection';
import { Badge, KindMark, kindLabel } from '../../ui';
import { t } from './strings';

export interface ConnectionRow extends BodyInApp {
  graph: string;
  edge: Edge;
}

const ROW_HEIGHT = 28;
const COLUMNS = {
  graph: ({ graph }: ConnectionRow) => graph,
  from: ({ edge }: ConnectionRow) => edge.from,
  message: ({ edge }: ConnectionRow) => edge.name,
  to: ({ edge }: ConnectionRow) => edge.to,
  kind: ({ edge }: ConnectionRow) => edge.kind,
};
type Column = keyof typeof COLUMNS;

function moveBetweenRows(event: KeyboardEvent): void {
  const row = event.currentTarget.closest('tr');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  const button = next?.querySelector('button');
  if (!button) return;
  event.preventDefault();
  button.focus();
  button.click();
}

export function ConnectionsTable({
  app,
  rows,
  withGraph,
}: {
  /** A recording's rows belong to no app. */
  app: App | undefined;
  rows: ConnectionRow[];
  withGraph: boolean;
}): ReactNode {
  const selection = useSelection();
  const [sort, setSort] = useState<{ by: Column; sign: 1 | -1 }>();
  const sorted = useMemo(
    () => (sort ? rows.toSorted((a, b) => sort.sign * COLUMNS[sort.by](a).localeCompare(COLUMNS[sort.by](b))) : rows),
    [rows, sort],
  );
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: sorted.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 16,
  });
  const items = list.getVirtualItems();
  const columns = (Object.keys(COLUMNS) as Column[]).filter((column) => withGraph || column !== 'graph');
  const shownGraph = app ? selection.graph && refLabel(selection.graph) : rows[0]?.graph;

  return (
    <div ref={scroller} className="connections">
      <table className="table" aria-label={t('title')} aria-rowcount={sorted.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map((column) => {
              const sign = sort?.by === column ? sort.sign : undefined;
              return (
                <th key={column} scope="col" aria-sort={sign && (sign > 0 ? 'ascending' : 'descending')}>
                  <button type="button" onClick={() => setSort({ by: column, sign: sign === 1 ? -1 : 1 })}>
                    {t(column)}
                    {sign && (sign > 0 ? <ArrowUp size={12} /> : <ArrowDown size={12} />)}
                  </button>
                </th>
              );
            })}
            <th scope="col">{t('notes')}</th>
          </tr>
        </thead>
        <Gap height={items[0]?.start ?? 0} />
        <tbody>
          {items.map(({ index }) => {
            const { ref, body, graph, edge } = sorted[index] as ConnectionRow;
            return (
              <tr
                key={`${graph}|${edge.id}`}
                aria-rowindex={index + 2}
                aria-current={graph === shownGraph && selection.edges.includes(edge.id)}
                onClick={() => reveal({ graph: graph === shownGraph ? undefined : ref, edges: [edge.id] })}
              >
                {withGraph && <td>{graph}</td>}
                <td>{edge.from}</td>
                <td>
                  <button type="button" onKeyDown={moveBetweenRows}>
                    <KindMark kind={edge.kind} />
                    <span className="truncate">{edge.name}</span>
                  </button>
                </td>
                <td>{edge.to}</td>
                <td className="muted">{kindLabel(edge.kind)}</td>
                <td>
                  {app && fitEdge(app, body, edge).misfits.length > 0 && <Badge tone="danger">{t('misfit')}</Badge>}
                  {edge.conversion && <Badge tone="accent">{t('converted')}</Badge>}
                  {edge.inferred && <Badge>{t('inCode')}</Badge>}
                </td>
              </tr>
            );
          })}
        </tbody>
        <Gap height={list.getTotalSize() - (items.at(-1)?.end ?? 0)} />
      </table>
    </div>
  );
}

/** A gap takes the room of the rows that are out of sight. */
function Gap({ height }: { height: number }): ReactNode {
  return <tbody className="connections-gap" style={{ height }} />;
}
