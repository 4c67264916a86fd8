import { Background, ReactFlow, SelectionMode, useReactFlow, useViewportStore } from '@xyflow/react';
import { memo, type ReactNode, useEffect, useState } from 'react';
import { GRID } from '../../shared/drawing/geometry';
import { useSelection } from '../core/document/selection';
import { CardView } from './card';
import { useEdges, useNodes } from './flow-elements';
import { Minimap, useMinimap } from './minimap';
import { flowHandlers } from './pointer';
import { useCanvas } from './store';
import { bringIntoView, chosenViewports, mountedCanvas, openingViewport, ZOOM } from './viewport';
import { WireView } from './wire';
import { DraggedWire } from './wiring/dragged-wire';

const NODE_TYPES = { card: CardView };
const EDGE_TYPES = { wire: WireView };
const SNAP: [number, number] = [GRID, GRID];
const MULTI_SELECT_KEYS = ['Shift', 'Meta', 'Control'];
/** A small graph is drawn whole, so that a screen reader and the browser's Find see all of it. */
const MOST_DRAWN_WHOLE = 60;

export const Flow = memo(function Flow({ viewKey }: { viewKey: string }): ReactNode {
  const [viewport] = useState(() => chosenViewports.get(viewKey) ?? openingViewport());
  const nodes = useNodes();
  return (
    <ReactFlow
      nodes={nodes}
      edges={useEdges()}
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
      defaultViewport={viewport}
      minZoom={ZOOM.least}
      maxZoom={ZOOM.most}
      onlyRenderVisibleElements={nodes.length > MOST_DRAWN_WHOLE}
      snapToGrid
      snapGrid={SNAP}
      selectionMode={SelectionMode.Partial}
      multiSelectionKeyCode={MULTI_SELECT_KEYS}
      deleteKeyCode={null}
      zoomOnDoubleClick={false}
      elevateEdgesOnSelect={false}
      nodesConnectable={false}
      nodesFocusable={false}
      edgesFocusable={false}
      disableKeyboardA11y
      {...flowHandlers}
    >
      <Layers viewKey={viewKey} />
    </ReactFlow>
  );
});

const Layers = memo(function Layers({ viewKey }: { viewKey: string }): ReactNode {
  useMountedCanvas(viewKey);
  return (
    <>
      <Background gap={2 * GRID} size={1.2} color="var(--canvas-dot)" />
      {useMinimap() && <Minimap />}
      <DraggedWire />
    </>
  );
});

let revealed = 0;

/** Lets commands move the viewport, keeps an untouched one fitted, and scrolls to what other panels reveal. */
function useMountedCanvas(viewKey: string): void {
  const flow = useReactFlow();
  const size = useViewportStore(({ width, height }) => `${width}×${height}`);
  const layouts = useCanvas((state) => state.layouts);
  const reveals = useSelection((selection) => selection.reveals);
  useEffect(() => {
    mountedCanvas.flow = flow;
    return () => {
      mountedCanvas.flow = undefined;
    };
  }, [flow]);
  useEffect(() => {
    if (flow.viewportInitialized && !chosenViewports.has(viewKey)) void flow.setViewport(openingViewport());
  }, [flow, viewKey, size, layouts]);
  useEffect(() => {
    if (revealed === reveals || !flow.viewportInitialized) return;
    revealed = reveals;
    const { nodes, edges } = useSelection.getState();
    const wires = edges.flatMap((id) => useCanvas.getState().scene.wires.get(id) ?? []);
    bringIntoView([...nodes, ...wires.flatMap(({ from, to }) => [from, to])]);
  }, [flow, reveals]);
}
