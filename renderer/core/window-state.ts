import { shallow } from 'zustand/shallow';
import type { DocumentStatus } from '../../shared/contract/workspace';
import { type App, findBody, type Graph, type GraphNode } from '../../shared/model/app';
import type { Json } from '../../shared/model/json';
import { usePreferences } from './backend/preferences';
import { type Selection, useSelection } from './document/selection';
import { useDocument } from './document/store';
import { type RunState, useRun } from './run/store';
import { type ScreenState, useScreen } from './screen';

/** A command is handed this. Its label and its checks read nothing else, so menus can tell when they are outdated. */
export interface WindowState extends ScreenState, Pick<RunState, 'conversation' | 'trace' | 'recording'> {
  app?: App;
  document: DocumentStatus;
  selection: Selection;
  run: RunState['status'];
  preferences: Record<string, Json>;
}

export function windowState(): WindowState {
  const { app, status: document } = useDocument.getState();
  const { status: run, conversation, trace, recording } = useRun.getState();
  const selection = useSelection.getState();
  const preferences = usePreferences.getState();
  return { ...useScreen.getState(), app, document, selection, run, conversation, trace, recording, preferences };
}

export function onWindowState(listener: () => void): void {
  let last = windowState();
  const compare = (): void => {
    const before = last;
    last = windowState();
    if (!shallow(before, last)) listener();
  };
  for (const store of [useDocument, useRun, useSelection, usePreferences, useScreen]) store.subscribe(compare);
}

export function hasApp({ app }: WindowState): boolean {
  return app !== undefined;
}

/** Returns the graph that the canvas shows, or shows a subgraph of. */
export function currentGraph({ app, selection }: WindowState): Graph | undefined {
  return app?.graphs.find(({ name }) => name === selection.graph?.graph);
}

export function selectedNodes({ app, selection: { graph, nodes } }: WindowState): GraphNode[] {
  if (!app || !graph || nodes.length === 0) return [];
  const ids = new Set(nodes);
  return findBody(app, graph)?.nodes.filter(({ id }) => ids.has(id)) ?? [];
}

/** Returns the selected node, when it is the only one. */
export function soleNode(state: WindowState): GraphNode | undefined {
  return state.selection.nodes.length === 1 ? selectedNodes(state)[0] : undefined;
}
