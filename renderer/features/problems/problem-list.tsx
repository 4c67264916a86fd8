import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import type { Problem } from '../../../shared/model/problem';
import type { ProblemGroup } from '../../../shared/model/problem-groups';
import { shownName } from '../../core/document/file-name';
import { useDocument } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { Badge, Button, translate } from '../../ui';
import { jumpTo } from './jump';
import { Fixes, KindIcon, SetVariable } from './problem-parts';
import type { Row } from './rows';
import { t } from './strings';

export function ProblemList({ rows, onToggle }: { rows: Row[]; onToggle(key: string): void }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => 31,
    overscan: 12,
  });
  return (
    <div ref={scroller} className="problem-scroller">
      <ul className="problem-list" aria-label={t('title')} style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => {
          const row = rows[index] as Row;
          const toggle = (): void => onToggle(row.key);
          return (
            <li
              key={index}
              ref={list.measureElement}
              data-index={index}
              data-row={row.type}
              className="problem"
              style={{ top: start }}
            >
              {row.type === 'section' && <Heading row={row} toggle={toggle} />}
              {row.type === 'cause' && <Cause group={row.group} open={row.open} toggle={toggle} />}
              {row.type === 'place' && <Place problem={row.problem} />}
            </li>
          );
        })}
      </ul>
    </div>
  );
}

function Heading({ row, toggle }: { row: Extract<Row, { type: 'section' }>; toggle(): void }): ReactNode {
  const Chevron = row.open ? ChevronDown : ChevronRight;
  return (
    <button type="button" className="problem-message" aria-expanded={row.open} onClick={toggle}>
      <Chevron size={14} className="severity" />
      <b>{t(`section.${row.section}`)}</b>
      <span className="muted">{row.count}</span>
      {row.section === 'setupHere' && <span className="muted">{t('setupHint')}</span>}
    </button>
  );
}

function Cause({ group, open, toggle }: { group: ProblemGroup; open: boolean; toggle(): void }): ReactNode {
  const { kind, message, places } = group;
  const [first] = places;
  return (
    <>
      <button type="button" className="problem-message" onClick={() => jumpTo(first)}>
        <KindIcon kind={kind} />
        <span>
          {translate(message)} <span className="muted problem-rule">{first.rule}</span>
        </span>
      </button>
      <SetVariable problem={first} />
      {places.length === 1 ? (
        <Whereabouts problem={first} />
      ) : (
        <Button
          variant="ghost"
          size="small"
          className="problem-place"
          icon={open ? ChevronDown : ChevronRight}
          aria-expanded={open}
          onClick={toggle}
        >
          {t('places', { count: places.length })}
        </Button>
      )}
    </>
  );
}

function Place({ problem }: { problem: Problem }): ReactNode {
  const { cause, message, node, edge, file } = problem;
  const [from, , name, to] = edge?.split('|') ?? [];
  const subject = edge ? `${from} → ${to} · ${name}` : (node ?? (cause ? translate(message) : file));
  return (
    <>
      <button type="button" className="problem-message" title={translate(message)} onClick={() => jumpTo(problem)}>
        {subject}
      </button>
      <Whereabouts problem={problem} />
    </>
  );
}

function Whereabouts({ problem }: { problem: Problem }): ReactNode {
  const severalGraphs = useDocument(({ app }) => (app?.graphs.length ?? 0) > 1);
  const place = `${shownName(problem.file)}:${problem.line}`;
  return (
    <>
      <Fixes problem={problem} />
      {severalGraphs && problem.graph && <Badge>{problem.graph}</Badge>}
      <Button
        variant="ghost"
        size="small"
        className="problem-place"
        title={place}
        aria-label={t('showInSource', { place })}
        onClick={() => invoke('source.reveal', problem)}
      >
        <span className="path-end truncate">
          <bdi>{place}</bdi>
        </span>
      </Button>
    </>
  );
}
