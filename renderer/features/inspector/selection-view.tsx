import type { ReactNode } from 'react';
import type { Edge, GraphNode } from '../../../shared/model/app';
import { menuEntries } from '../../core/commands';
import { select } from '../../core/document/selection';
import { Button, KindMark } from '../../ui';
import { NodeLinks } from './parts';
import { t } from './strings';

export function SelectionView({ nodes, edges }: { nodes: GraphNode[]; edges: Edge[] }): ReactNode {
  const actions = menuEntries(({ context }) => context?.includes(nodes.length > 0 ? 'node' : 'edge')).flat();
  return (
    <>
      <header className="inspector-header">
        <h2 className="inspector-title">{t('selected', { count: nodes.length + edges.length })}</h2>
      </header>
      <div className="inspector-body">
        <div className="inspector-actions">
          {actions
            .filter(({ disabled }) => !disabled)
            .map(({ label, icon, run }) => (
              <Button key={label} size="small" icon={icon} onClick={run}>
                {label}
              </Button>
            ))}
        </div>
        {nodes.length > 0 && <NodeLinks nodes={nodes} />}
        <ul className="inspector-list">
          {edges.map(({ id, kind, name, from, to }) => (
            <li key={id}>
              <button type="button" className="list-button" onClick={() => select({ edges: [id] })}>
                <KindMark kind={kind} />
                <span className="truncate">{name}</span>{' '}
                <span className="inspector-detail truncate">
                  {from} → {to}
                </span>
              </button>
            </li>
          ))}
        </ul>
      </div>
    </>
  );
}
