import { CircleCheck } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { countOfKind, groupProblems, PROBLEM_KINDS, type ProblemKind } from '../../../shared/model/problem-groups';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { Badge, Button, EmptyState, rankMatches, SearchInput, translate } from '../../ui';
import { ProblemList } from './problem-list';
import { rowsOf } from './rows';
import { t } from './strings';

/** The tab counts the causes of faults. Set-up is no fault, and would keep a healthy app from ever looking so. */
export function ProblemsBadge(): ReactNode {
  const problems = useDocument((state) => state.problems);
  const groups = useMemo(() => groupProblems(problems), [problems]);
  return (['error', 'warning'] as const).map((kind) => {
    const count = countOfKind(groups, kind);
    return (
      count > 0 && (
        <Badge key={kind} tone={kind === 'error' ? 'danger' : 'warning'} title={t(`${kind}Count`, { count })}>
          {count}
        </Badge>
      )
    );
  });
}

function toggled<Item>(items: ReadonlySet<Item>, item: Item): ReadonlySet<Item> {
  const next = new Set(items);
  if (!next.delete(item)) next.add(item);
  return next;
}

export function ProblemsPanel(): ReactNode {
  const problems = useDocument((state) => state.problems);
  const shownGraph = useSelection(({ graph }) => graph?.graph);
  const [query, setQuery] = useState('');
  const [hidden, setHidden] = useState<ReadonlySet<ProblemKind>>(new Set());
  const [turned, setTurned] = useState<ReadonlySet<string>>(new Set());
  const groups = useMemo(() => {
    const matching = query.trim()
      ? rankMatches(problems, query, ({ rule, message, cause, file, graph }) => [
          rule,
          message,
          translate(cause ?? message),
          file,
          graph,
        ])
      : problems;
    return groupProblems(matching, shownGraph);
  }, [problems, query, shownGraph]);
  const rows = useMemo(() => {
    const shown = groups.filter(({ kind }) => !hidden.has(kind));
    return rowsOf(shown, shownGraph, turned);
  }, [groups, hidden, shownGraph, turned]);

  if (problems.length === 0) return <EmptyState icon={CircleCheck} title={t('none')} hint={t('noneHint')} />;
  const healthy = problems.every(({ severity, setup }) => setup || severity === 'info');
  return (
    <>
      <div className="toolbar">
        <SearchInput label={t('filter')} value={query} onChange={(event) => setQuery(event.target.value)} />
        {healthy && (
          <Badge tone="success">
            <CircleCheck size={12} />
            {t('none')}
          </Badge>
        )}
        {PROBLEM_KINDS.filter((kind) => countOfKind(groups, kind) > 0).map((kind) => (
          <Button
            key={kind}
            variant="ghost"
            size="small"
            aria-pressed={!hidden.has(kind)}
            onClick={() => setHidden(toggled(hidden, kind))}
          >
            {t(`${kind}Count`, { count: countOfKind(groups, kind) })}
          </Button>
        ))}
      </div>
      {rows.length === 0 ? (
        <EmptyState title={t('noMatch')} hint={t('noMatchHint')} />
      ) : (
        <ProblemList rows={rows} onToggle={(key) => setTurned(toggled(turned, key))} />
      )}
    </>
  );
}
