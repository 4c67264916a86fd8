import { useVirtualizer } from '@tanstack/react-virtual';
import { CircleCheck } from 'lucide-react';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import type { Problem, Severity } from '../../../shared/model/problem';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { invoke } from '../../core/registry';
import { Badge, Button, Checkbox, EmptyState, rankMatches, SearchInput } from '../../ui';
import { jumpTo } from './jump';
import { Fixes, SeverityIcon } from './problem-parts';
import { t } from './strings';

const SEVERITIES: Severity[] = ['error', 'warning', 'info'];

function countOf(problems: Problem[], severity: Severity): number {
  return problems.filter((problem) => problem.severity === severity).length;
}

export function ProblemsBadge(): ReactNode {
  const problems = useDocument((state) => state.problems);
  const errors = countOf(problems, 'error');
  const warnings = countOf(problems, 'warning');
  return (
    <>
      {errors > 0 && (
        <Badge tone="danger" title={t('errorCount', { count: errors })}>
          {errors}
        </Badge>
      )}
      {warnings > 0 && (
        <Badge tone="warning" title={t('warningCount', { count: warnings })}>
          {warnings}
        </Badge>
      )}
    </>
  );
}

export function ProblemsPanel(): ReactNode {
  const problems = useDocument((state) => state.problems);
  const severalGraphs = useDocument(({ app }) => (app?.graphs.length ?? 0) > 1);
  const shownGraph = useSelection(({ graph }) => graph?.graph);
  const [query, setQuery] = useState('');
  const [hidden, setHidden] = useState<Severity[]>([]);
  const [thisGraph, setThisGraph] = useState(false);
  const matching = useMemo(() => {
    const inScope = problems.filter(({ graph }) => !thisGraph || graph === undefined || graph === shownGraph);
    return rankMatches(inScope, query, ({ rule, message, file, graph }) => [rule, message, file, graph]);
  }, [problems, query, thisGraph, shownGraph]);
  const rows = useMemo(
    () =>
      SEVERITIES.filter((severity) => !hidden.includes(severity)).flatMap((severity) =>
        matching.filter((problem) => problem.severity === severity),
      ),
    [matching, hidden],
  );

  if (problems.length === 0) return <EmptyState icon={CircleCheck} title={t('none')} hint={t('noneHint')} />;
  return (
    <>
      <div className="toolbar">
        <SearchInput label={t('filter')} value={query} onChange={(event) => setQuery(event.target.value)} />
        {SEVERITIES.map((severity) => {
          const shown = !hidden.includes(severity);
          return (
            <Button
              key={severity}
              variant="ghost"
              size="small"
              aria-pressed={shown}
              onClick={() => setHidden(shown ? [...hidden, severity] : hidden.filter((other) => other !== severity))}
            >
              {t(`${severity}Count`, { count: countOf(matching, severity) })}
            </Button>
          );
        })}
        <span className="spacer" />
        {severalGraphs && (
          <Checkbox label={t('thisGraph')} checked={thisGraph} onChange={() => setThisGraph(!thisGraph)} />
        )}
      </div>
      {rows.length === 0 ? (
        <EmptyState title={t('noMatch')} hint={t('noMatchHint')} />
      ) : (
        <ProblemList rows={rows} withGraph={severalGraphs} />
      )}
    </>
  );
}

function ProblemList({ rows, withGraph }: { rows: Problem[]; withGraph: boolean }): ReactNode {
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
          const problem = rows[index] as Problem;
          const place = `${problem.file}:${problem.line}`;
          return (
            <li key={index} ref={list.measureElement} data-index={index} className="problem" style={{ top: start }}>
              <button type="button" className="problem-message" onClick={() => jumpTo(problem)}>
                <SeverityIcon severity={problem.severity} />
                <span>
                  {problem.message} <span className="muted problem-rule">{problem.rule}</span>
                </span>
              </button>
              <Fixes problem={problem} />
              {withGraph && problem.graph && <Badge>{problem.graph}</Badge>}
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
            </li>
          );
        })}
      </ul>
    </div>
  );
}
