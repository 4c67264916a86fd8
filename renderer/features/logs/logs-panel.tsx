import { useQuery } from '@tanstack/react-query';
import { ArrowRightLeft, ScrollText } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { asLog, type LogEntry } from '../../../shared/trace/entry';
import type { LogFilter } from '../../../shared/trace/filter';
import { Choice, clock, Detail, NodeChoice, NoMatch, NoRun, TurnChoice, turnLabel } from '../../core/trace/controls';
import { EntryList } from '../../core/trace/entry-list';
import { useOverview, useReader } from '../../core/trace/shown';
import { showLogs, showMessages, useLogsView } from '../../core/trace/views';
import { Badge, Button, EmptyState, SearchInput } from '../../ui';
import { t } from './strings';
import './logs.css';

const LONGEST_ROW = 400;
const EVERY_LINE: LogFilter = { type: 'log' };

export function LogsPanel(): ReactNode {
  const started = useOverview((overview) => overview !== undefined);
  const categories = useOverview((overview) => overview?.categories) ?? [];
  const { filter, selected } = useLogsView();
  if (!started) return <NoRun icon={ScrollText} title={t('noRun')} hint={t('noRunHint')} />;

  const set = (change: Partial<LogFilter>): void => useLogsView.setState({ filter: { ...filter, ...change } });
  const filtered = Object.entries(filter).some(([key, value]) => key !== 'type' && value !== undefined && value !== '');
  return (
    <div className="trace-panel">
      <div className="toolbar">
        <SearchInput
          label={t('search')}
          value={filter.text ?? ''}
          onChange={({ target }) => set({ text: target.value })}
        />
        <NodeChoice value={filter.node} onChange={(node) => set({ node })} />
        <Choice
          label={t('level')}
          all={t('allLevels')}
          options={['info', 'warn', 'error'] as const}
          optionLabel={(level) => t(`from.${level}`)}
          value={filter.level === 'debug' ? undefined : filter.level}
          onChange={(level) => set({ level })}
        />
        <Choice
          label={t('category')}
          all={t('allCategories')}
          options={categories}
          value={filter.category}
          onChange={(category) => set({ category })}
        />
        <TurnChoice value={filter.turn} onChange={(turn) => set({ turn })} />
      </div>
      <div className="trace-body">
        <EntryList
          label={t('title')}
          view={useLogsView}
          row={(entry) => <LogRow log={asLog(entry) as LogEntry} />}
          empty={
            filtered ? (
              <NoMatch title={t('noMatch')} onClear={() => showLogs({})} />
            ) : (
              <EmptyState title={t('nothingLogged')} hint={t('nothingLoggedHint')} />
            )
          }
        />
        {selected !== undefined && <LogDetail seq={selected} />}
      </div>
    </div>
  );
}

function LogRow({ log: { level, node, category, text, ...log } }: { log: LogEntry }): ReactNode {
  return (
    <>
      <span className="entry-time">{clock(log.t)}</span>
      <span className={`log-level log-${level}`}>{t(level)}</span>
      <span className="log-node truncate">{node ?? <span className="muted">{t('app')}</span>}</span>
      {category && <Badge>{category}</Badge>}
      <span className={`mono truncate log-${level}`}>{text.slice(0, LONGEST_ROW)}</span>
    </>
  );
}

function LogDetail({ seq }: { seq: number }): ReactNode {
  const reader = useReader();
  const hasMessages = useOverview((overview) => Boolean(overview?.names.length));
  const { data: log } = useQuery({
    queryKey: ['trace.log', useId(), seq],
    async queryFn() {
      const offset = await reader.locate({ filter: EVERY_LINE, seq });
      const [entry] = (await reader.query({ filter: EVERY_LINE, offset, limit: 1 })).entries;
      return (entry && asLog(entry)) ?? null;
    },
    placeholderData: (previous) => previous,
  });
  return (
    <Detail
      label={t('detail')}
      heading={
        log && (
          <>
            <h3 className="truncate">{log.node ?? t('app')}</h3>
            <span className="muted truncate">
              {[
                clock(log.t),
                turnLabel(log.during),
                t(log.level),
                log.category,
                log.line && t('line', { line: log.line }),
              ]
                .filter(Boolean)
                .join(' · ')}
            </span>
          </>
        )
      }
      actions={
        hasMessages && (
          <Button size="small" icon={ArrowRightLeft} onClick={() => showMessages({ seq })}>
            {t('messagesAround')}
          </Button>
        )
      }
      onClose={() => useLogsView.setState({ selected: undefined })}
    >
      {log && <pre className="trace-text">{log.text}</pre>}
    </Detail>
  );
}
