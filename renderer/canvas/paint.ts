import { create } from 'zustand';
import { useSelection } from '../core/document/selection';
import { useDocument } from '../core/document/store';
import { liveOf } from '../core/run/live';
import { useRun } from '../core/run/store';
import { type LiveOverlay, liveOverlay, type Mark, problemMarks } from './overlay';
import { useCanvas } from './store';

/** A relation says how a card is connected to the selected nodes. */
export type Relation = 'feeds' | 'fed' | 'both' | 'match';

interface Paint {
  live: LiveOverlay;
  marks: ReadonlyMap<string, Mark>;
  related: ReadonlyMap<string, Relation>;
  litWires: ReadonlySet<string>;
}

const NOT_LIVE: LiveOverlay = { nodeNames: new Map(), wires: new Map(), observed: [] };

/** This store holds what is painted over the scene, so that each card and wire can subscribe to its own entry. */
export const usePaint = create<Paint>(() => ({
  live: NOT_LIVE,
  marks: new Map(),
  related: new Map(),
  litWires: new Set(),
}));

function paintLive(): void {
  const { view } = useCanvas.getState();
  const run = liveOf(useRun.getState());
  const shown = view && !view.changes && view.ref.graph === run.graph;
  const live = shown ? liveOverlay(view.body, view.ref.subgraphs ?? [], run) : NOT_LIVE;
  const { observed } = usePaint.getState().live;
  // A new list would have the scene built again.
  const same = JSON.stringify(observed) === JSON.stringify(live.observed);
  usePaint.setState({ live: same ? { ...live, observed } : live });
}

function paintProblems(): void {
  const { view } = useCanvas.getState();
  const problems = view?.editable
    ? useDocument.getState().problems.filter(({ graph }) => graph === view.ref.graph)
    : [];
  usePaint.setState({ marks: view ? problemMarks(view.body, view.ref.subgraphs ?? [], problems) : new Map() });
}

function paintSelection(): void {
  const { view, scene } = useCanvas.getState();
  const selected = new Set(useSelection.getState().nodes);
  const related = new Map<string, Relation>();
  const litWires = new Set<string>();
  const relate = (id: string, relation: Relation): void => {
    if (!selected.has(id)) related.set(id, (related.get(id) ?? relation) === relation ? relation : 'both');
  };
  for (const { id, from, to } of scene.wires.values()) {
    if (selected.has(to)) relate(from, 'feeds');
    if (selected.has(from)) relate(to, 'fed');
    if (selected.has(to) || selected.has(from)) litWires.add(id);
  }
  for (const node of view?.body.nodes ?? []) {
    if (node.type === 'selector' && selected.has(node.id)) for (const id of node.matches) related.set(id, 'match');
  }
  usePaint.setState({ related, litWires });
}

export function startPainting(): void {
  let painted = liveOf(useRun.getState());
  useRun.subscribe((run) => {
    if (liveOf(run) === painted) return;
    painted = liveOf(run);
    paintLive();
  });
  useSelection.subscribe(paintSelection);
  useDocument.subscribe((now, before) => now.problems !== before.problems && paintProblems());
  useCanvas.subscribe((now, before) => {
    if (now.scene === before.scene) return;
    paintLive();
    paintProblems();
    paintSelection();
  });
}
