import { shownName } from '../../core/document/file-name';
import './graphs.css';
import { Ellipsis, FileWarning, Plus, Workflow, Zap } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Graph } from '../../../shared/model/app';
import { menuEntries, runCommand, showContextMenu } from '../../core/commands';
import { showPanel } from '../../core/dock';
import { showGraph, useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { useLive } from '../../core/run/live';
import { Badge, Button, EmptyState, IconButton, Menu } from '../../ui';
import { moveFocusByArrows } from '../../ui/roving';
import { t } from './strings';

const KEPT_ENDING = 12;

export function GraphList(): ReactNode {
  const graphs = useDocument(({ app }) => app?.graphs);
  const problems = useDocument((state) => state.problems);
  const errors = useMemo(() => {
    const counts = new Map<string | undefined, number>();
    for (const { severity, graph } of problems)
      if (severity === 'error') counts.set(graph, (counts.get(graph) ?? 0) + 1);
    return counts;
  }, [problems]);
  return (
    <>
      <div className="sidebar-header">
        <h2 className="section-title">{t('graphs')}</h2>
        <Menu sections={() => menuEntries(({ id }) => id.startsWith('graphs.new-'))}>
          <IconButton size="small" icon={Plus} label={t('newGraph')} />
        </Menu>
      </div>
      <ul className="sidebar-list" aria-label={t('graphs')} onKeyDown={moveFocusByArrows}>
        {graphs?.map((graph) => (
          <GraphRow key={graph.place.path.join()} graph={graph} errors={errors.get(graph.name)} />
        ))}
      </ul>
    </>
  );
}

function scrollToRow(row: HTMLElement | null): void {
  row?.scrollIntoView({ block: 'nearest' });
}

function GraphRow({ graph: { name, autoStart }, errors }: { graph: Graph; errors?: number }): ReactNode {
  const current = useSelection((selection) => selection.graph?.graph === name);
  const running = useLive(
    (live) => live.graph === name && Object.values(live.nodes).some(({ state }) => state === 'running'),
  );
  return (
    <li className="sidebar-row" ref={current ? scrollToRow : undefined} data-current={current || undefined}>
      <button
        type="button"
        data-roving
        aria-label={name}
        aria-current={current}
        title={name}
        tabIndex={current ? 0 : -1}
        onClick={() => showGraph({ graph: name })}
        onDoubleClick={() => void runCommand('graphs.rename')}
        onContextMenu={(event) => {
          event.preventDefault();
          if (!current) showGraph({ graph: name });
          showContextMenu('graph', { x: event.clientX, y: event.clientY });
        }}
      >
        <Workflow size={14} className={running ? 'graph-running' : 'muted'} />
        <GraphName name={name} />
        {autoStart && (
          <span className="graph-auto-start" title={t('auto-start')}>
            <Zap size={11} />
          </span>
        )}
        {errors && (
          <Badge tone="danger" title={t('errors', { count: errors })}>
            {errors}
          </Badge>
        )}
      </button>
      {current && (
        <Menu sections={() => menuEntries(({ context }) => context?.includes('graph'))}>
          <IconButton size="small" icon={Ellipsis} label={t('graphActions')} />
        </Menu>
      )}
    </li>
  );
}

/** An app's graphs often differ only in how their names end, so a long one is cut in the middle. */
function GraphName({ name }: { name: string }): ReactNode {
  const letters = [...name];
  return (
    <span className="graph-name">
      <span className="truncate">{letters.slice(0, -KEPT_ENDING).join('')}</span>
      <span>{letters.slice(-KEPT_ENDING).join('')}</span>
    </span>
  );
}

/** This stands in place of the canvas while the app has no graph. */
export function NoGraph(): ReactNode {
  const broken = useDocument(({ app }) =>
    app?.readProblems.find(({ file, severity }) => file === 'property.json' && severity === 'error'),
  );
  if (broken) {
    return (
      <EmptyState
        icon={FileWarning}
        title={t('unreadable')}
        hint={`${shownName(broken.file)}:${broken.line}: ${broken.message}`}
      >
        <Button onClick={() => showPanel('problems')}>{t('showProblems')}</Button>
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={Workflow} title={t('noGraph')} hint={t('noGraphHint')}>
      {(['cascade', 'realtime', 'empty'] as const).map((template) => (
        <Button
          key={template}
          variant={template === 'cascade' ? 'primary' : 'default'}
          onClick={() => void runCommand(`graphs.new-${template}`)}
        >
          {t(`new.${template}`)}
        </Button>
      ))}
    </EmptyState>
  );
}
