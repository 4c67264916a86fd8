import type { ReactFlowProps } from '@xyflow/react';
import type { DragEvent, MouseEvent as ReactMouseEvent } from 'react';
import type { Point } from '../../shared/drawing/geometry';
import { runCommand, showContextMenu } from '../core/commands';
import { select, useSelection } from '../core/document/selection';
import { invoke } from '../core/registry';
import { showError } from '../ui';
import { addNode, quickAdd } from './actions/add-node';
import { canEdit } from './actions/editing';
import type { CardNode, WireEdge } from './flow-elements';
import { moveCards, useCanvas } from './store';
import { chosenViewports, holdViewport, toCanvas } from './viewport';

/** The type under which the palette drags an addon's name. */
export const ADDON_DRAG = 'application/x-patchbay-addon';

type AnyMouseEvent = MouseEvent | ReactMouseEvent;

function pointOf(event: AnyMouseEvent | TouchEvent): Point {
  const source = 'changedTouches' in event ? event.changedTouches[0] : event;
  return { x: source?.clientX ?? 0, y: source?.clientY ?? 0 };
}

function applySelection(sort: 'nodes' | 'edges', changes: { id: string; selected: boolean }[]): void {
  if (changes.length === 0) return;
  const ids = new Set(useSelection.getState()[sort]);
  for (const { id, selected } of changes) {
    if (selected) ids.add(id);
    else ids.delete(id);
  }
  useSelection.setState({ [sort]: [...ids] });
}

function openMenu(event: AnyMouseEvent, context: 'node' | 'edge' | 'canvas'): void {
  event.preventDefault();
  showContextMenu(context, pointOf(event));
}

function setDropTarget(id: string | undefined): void {
  if (useCanvas.getState().dropTarget !== id) useCanvas.setState({ dropTarget: id });
}

/** Finds the extension whose card is under this point. Asking the page would force a layout at each step. */
function extensionAt({ x, y }: Point, except?: string): string | undefined {
  const { scene, placement } = useCanvas.getState();
  for (const { id, type, width, height } of scene.cards.values()) {
    const at = placement.get(id);
    if (at && x > at.x && x < at.x + width && y > at.y && y < at.y + height && id !== except && type === 'extension')
      return id;
  }
  return undefined;
}

export const flowHandlers: ReactFlowProps<CardNode, WireEdge> = {
  onNodesChange(changes) {
    applySelection('nodes', changes.getByType('select'));
    const moves = changes
      .getByType('position')
      .flatMap(({ id, position }) => (position ? [[id, position] as const] : []));
    if (moves.length > 0) moveCards(moves, { dragging: true });
  },
  onEdgesChange: (changes) => applySelection('edges', changes.getByType('select')),
  onNodeDragStart: holdViewport,
  onNodeDrag(event, { id, data }, dragged) {
    if (dragged.length === 1 && data.card.type === 'extension' && canEdit())
      setDropTarget(extensionAt(toCanvas(pointOf(event)), id));
  },
  onNodeDragStop(_, node) {
    const { dropTarget, beforeDrag } = useCanvas.getState();
    setDropTarget(undefined);
    moveCards(dropTarget && beforeDrag ? beforeDrag : [], { step: beforeDrag && { from: beforeDrag } });
    if (dropTarget) invoke('replace.open', { node: dropTarget, addon: node.data.card.subtitle }).catch(showError);
  },
  onNodeDoubleClick(event, { data }) {
    if ((event.target as Element).closest('button')) return;
    void runCommand(data.card.type === 'subgraph' ? 'canvas.enter-subgraph' : 'canvas.inspect');
  },
  onNodeContextMenu(event, { id, selected }) {
    if (!selected) select({ nodes: [id] });
    openMenu(event, 'node');
  },
  onSelectionContextMenu: (event) => openMenu(event, 'node'),
  onEdgeContextMenu(event, { id }) {
    select({ edges: [id] });
    openMenu(event, 'edge');
  },
  onPaneContextMenu(event) {
    select({});
    openMenu(event, 'canvas');
  },
  onMoveEnd(event, viewport) {
    const { view } = useCanvas.getState();
    if (event && view) chosenViewports.set(view.key, viewport);
  },
};

export const surfaceHandlers = {
  onDoubleClick(event: ReactMouseEvent): void {
    if (canEdit() && (event.target as Element).matches('.react-flow__pane'))
      quickAdd(toCanvas(pointOf(event))).catch(showError);
  },
  onDragOver(event: DragEvent): void {
    if (!canEdit() || !event.dataTransfer.types.includes(ADDON_DRAG)) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = 'copy';
    setDropTarget(extensionAt(toCanvas(pointOf(event))));
  },
  onDragLeave: (): void => setDropTarget(undefined),
  onDrop(event: DragEvent): void {
    const addon = event.dataTransfer.getData(ADDON_DRAG);
    if (!addon) return;
    event.preventDefault();
    setDropTarget(undefined);
    const at = toCanvas(pointOf(event));
    const node = extensionAt(at);
    if (node) invoke('replace.open', { node, addon }).catch(showError);
    else addNode(addon, at).catch(showError);
  },
};
