import { ChevronDown, ChevronRight, ChevronsUpDown } from 'lucide-react';
import { Fragment, type ReactNode, useEffect } from 'react';
import { titleOf } from '../../../shared/model/app';
import { pathOf } from '../../../shared/model/snapshot';
import { runCommand } from '../../core/commands';
import { showGraph, useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import { Button, IconButton, Menu } from '../../ui';
import { t } from './strings';

/** Shows the path from the app through its graph to the open subgraph. */
export function Breadcrumbs(): ReactNode {
  const app = useDocument((state) => state.app);
  const ref = useSelection((selection) => selection.graph);
  const appName = app && titleOf(app);
  useEffect(() => {
    document.title = appName ? `${appName} – Patchbay` : 'Patchbay';
  }, [appName]);
  if (!app) return null;
  const { graph = '', subgraphs = [] } = ref ?? {};
  const choices = app.graphs.map(({ name }) => ({
    label: name,
    checked: name === graph,
    run: () => showGraph({ graph: name }),
  }));
  return (
    <nav className="breadcrumbs" aria-label={t('breadcrumbs')}>
      <h1 className="truncate" title={pathOf(app.snapshot)}>
        {appName}
      </h1>
      {!app.snapshot.lone && (
        <IconButton
          size="small"
          className="app-switch"
          icon={ChevronsUpDown}
          label={t('switchApp')}
          keys="Mod+Shift+O"
          onClick={() => runCommand('files.switch')}
        />
      )}
      {ref &&
        [graph, ...subgraphs].map((name, depth) => {
          const path = subgraphs.slice(0, depth);
          const label = <span className="truncate">{name}</span>;
          return (
            <Fragment key={path.join('/')}>
              <ChevronRight size={12} className="muted" />
              {subgraphs.length === 0 ? (
                <Menu sections={[choices]}>
                  <Button variant="ghost" size="small" aria-current aria-label={t('switchGraph', { graph })}>
                    {label}
                    <ChevronDown size={12} />
                  </Button>
                </Menu>
              ) : (
                <Button
                  variant="ghost"
                  size="small"
                  aria-current={depth === subgraphs.length}
                  onClick={() => showGraph({ graph, subgraphs: path })}
                >
                  {label}
                </Button>
              )}
            </Fragment>
          );
        })}
    </nav>
  );
}
