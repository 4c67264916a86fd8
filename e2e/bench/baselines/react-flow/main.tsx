import '@xyflow/react/style.css';
import { Position, ReactFlow } from '@xyflow/react';
import { createRoot } from 'react-dom/client';
import type { BarePage } from './page';

const { nodes, edges, frame, viewport }: BarePage = await (await fetch('graph.json')).json();
const sides = { sourcePosition: Position.Right, targetPosition: Position.Left };

createRoot(document.getElementById('root') as HTMLElement).render(
  <div style={frame}>
    <ReactFlow
      defaultNodes={nodes.map(({ id, x, y }) => ({ id, position: { x, y }, data: { label: id }, ...sides }))}
      defaultEdges={edges.map(({ from, to }) => ({ id: `${from}-${to}`, source: from, target: to }))}
      defaultViewport={viewport}
      onlyRenderVisibleElements
    />
  </div>,
);
