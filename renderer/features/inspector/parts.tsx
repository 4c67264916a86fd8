import { Code, Layers, ListFilter } from 'lucide-react';
import { type ReactNode, useDeferredValue } from 'react';
import type { App, GraphBody, GraphNode, GraphRef, Place } from '../../../shared/model/app';
import { reveal } from '../../core/document/selection';
import { invoke } from '../../core/registry';
import { IconButton, RoleIcon } from '../../ui';
import { t } from './strings';

/** A scope is the graph body on show, with the app and graph that it belongs to. */
export interface Scope {
  app: App;
  graph: GraphRef;
  body: GraphBody;
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="inspector-section" aria-label={title}>
      <h3 className="section-title">{title}</h3>
      {children}
    </section>
  );
}

export function SourceButton({ place }: { place: Place }): ReactNode {
  return (
    <IconButton icon={Code} label={t('showInSource')} keys="Mod+E" onClick={() => invoke('source.reveal', place)} />
  );
}

export function NodeIcon({ node, size = 14 }: { node: GraphNode; size?: number }): ReactNode {
  if (node.type === 'extension') return <RoleIcon role={node.role} size={size} />;
  const Icon = node.type === 'subgraph' ? Layers : ListFilter;
  return <Icon size={size} className="muted" />;
}

/** The list is drawn again at each edit, and in a larger graph Search is the way to a node. */
const MOST_LISTED = 50;

const NO_NODES: GraphNode[] = [];

/** A long list fills in only after the canvas has been drawn. */
export function NodeLinks({ nodes: latest }: { nodes: GraphNode[] }): ReactNode {
  const nodes = useDeferredValue(latest, latest.length > MOST_LISTED ? NO_NODES : latest);
  return (
    <ul className="inspector-list">
      {nodes.slice(0, MOST_LISTED).map((node) => (
        <li key={node.id}>
          <button type="button" className="list-button" onClick={() => reveal({ nodes: [node.id] })}>
            <NodeIcon node={node} />
            <span className="truncate">{node.name}</span>{' '}
            <span className="inspector-detail truncate">{node.type === 'extension' ? node.addon : t(node.type)}</span>
          </button>
        </li>
      ))}
      {nodes.length > MOST_LISTED && <li className="muted">{t('more', { count: nodes.length - MOST_LISTED })}</li>}
    </ul>
  );
}
