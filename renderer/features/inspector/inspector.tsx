import { Workflow } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { nodeById } from '../../../shared/graph/body-index';
import { edgeId } from '../../../shared/model/app';
import { usePaint } from '../../canvas/paint';
import { runCommand } from '../../core/commands';
import { refLabel } from '../../core/document/bodies';
import { useSelection } from '../../core/document/selection';
import { useBody, useDocument } from '../../core/document/store';
import { Boundary, EmptyState } from '../../ui';
import { EdgeView, ObservedEdgeView } from './edge/edge-view';
import { GraphView } from './graph-view';
import { NodeView } from './node-view';
import { SelectionView } from './selection-view';
import { t } from './strings';
import './inspector.css';
import './edge/edge.css';

/** A field with nothing typed in it has no history of its own, so its undo keys go to the document. */
function undoFromField(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  const clean = event.target instanceof Element && event.target.matches('.inspector [data-draft=clean]');
  if (!clean || !(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  void runCommand(key === 'y' || event.shiftKey ? 'files.redo' : 'files.undo');
}

export function Inspector(): ReactNode {
  const app = useDocument((state) => state.app);
  const body = useBody();
  const { graph, nodes: nodeIds, edges: edgeIds } = useSelection();
  const observed = usePaint(({ live }) => live.observed).find((route) => edgeIds.includes(edgeId(route)));
  if (!app || !body || !graph) return <EmptyState icon={Workflow} title={t('noGraph')} hint={t('noGraphHint')} />;

  const scope = { app, body, graph };
  const nodes = nodeIds.flatMap((id) => nodeById(body, id) ?? []);
  const edges = body.edges.filter(({ id }) => edgeIds.includes(id));
  const [node] = nodes;
  const [edge] = edges;
  return (
    <Boundary key={[app.snapshot.root, refLabel(graph), node?.id, edge?.id].join('|')}>
      <div className="inspector" onKeyDownCapture={undoFromField}>
        {nodes.length + edges.length > 1 ? (
          <SelectionView nodes={nodes} edges={edges} />
        ) : node ? (
          <NodeView {...scope} node={node} />
        ) : edge ? (
          <EdgeView {...scope} edge={edge} />
        ) : observed ? (
          <ObservedEdgeView edge={observed} />
        ) : (
          <GraphView {...scope} />
        )}
      </div>
    </Boundary>
  );
}
