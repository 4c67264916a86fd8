import { create } from 'zustand';
import type { Args } from '../../../shared/contract/contract';
import type { DocumentStatus, OpenApp, Positions } from '../../../shared/contract/workspace';
import { planEdit } from '../../../shared/edit/plan-edit';
import { allBodies } from '../../../shared/edit/references';
import { readApp } from '../../../shared/format/read-app';
import { type App, findBody, type GraphBody } from '../../../shared/model/app';
import type { Edit, EditPlan } from '../../../shared/model/edit';
import { errorMessage, UserError } from '../../../shared/model/errors';
import { valueIn } from '../../../shared/model/files';
import type { Problem } from '../../../shared/model/problem';
import type { AppSnapshot } from '../../../shared/model/snapshot';
import { confirm, showError } from '../../ui';
import { call, on } from '../backend/client';
import { resetAppReads } from '../backend/queries';
import { Replica, type Step } from './replica';
import { showGraph, useSelection } from './selection';
import { t } from './strings';
import { textOf } from './text';

interface DocumentState {
  /** This is false until the backend has said whether an app is open. */
  loaded: boolean;
  app?: App;
  status: DocumentStatus;
  /** Problems come from the backend's checker, so they are a moment behind `app`. */
  problems: Problem[];
  layouts: Record<string, Positions>;
}

const NO_STATUS: DocumentStatus = { version: 0, unsaved: [], conflicts: [], recovered: false, trusted: false };

export const useDocument = create<DocumentState>(() => ({
  loaded: false,
  status: NO_STATUS,
  problems: [],
  layouts: {},
}));

// `crypto.randomUUID` is missing on a page served over plain http from a container.
const author = `window-${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;

const replica = new Replica({
  send: (step) => call('workspace.apply', { ...step, author }),
  fetch: () => call('workspace.current'),
  show,
  lost(label, refusal) {
    showError(t('lost', { label, reason: refusal ? errorMessage(refusal) : t('overtaken') }));
    fetchProblems();
  },
});

let backendLayouts: OpenApp['layouts'] | undefined;

/** Text that is being typed seldom parses. Meanwhile the graphs stay as they last were, and edits are refused. */
function modelOf(snapshot: AppSnapshot, last: App | undefined): App {
  if (snapshot === last?.snapshot) return last;
  const app = readApp(snapshot);
  if (snapshot.root !== last?.snapshot.root) return app;
  const places = [...last.graphs, ...allBodies(last)].map(({ place }) => place);
  const broken = places.some(({ file }) => textOf(snapshot, file)?.trim() && valueIn(snapshot, file) === undefined);
  return broken ? { ...app, graphs: last.graphs, generation: last.generation } : app;
}

function show(view: OpenApp | null): void {
  const before = useDocument.getState();
  const app = view ? modelOf(view.snapshot, before.app) : undefined;
  const another = app?.snapshot.root !== before.app?.snapshot.root;
  // Positions that this window saved are newer than those that came with the app.
  const layouts = view?.layouts === backendLayouts ? before.layouts : (view?.layouts ?? {});
  backendLayouts = view?.layouts;
  if (another) {
    showGraph(undefined);
    resetAppReads();
  }
  useDocument.setState({
    loaded: true,
    app,
    status: view?.status ?? NO_STATUS,
    problems: another ? [] : before.problems,
    layouts,
  });
  if (another && app) fetchProblems();
}

function fetchProblems(): void {
  call('workspace.problems').then(showProblems, showError);
}

function showProblems({ version, problems }: { version: number; problems: Problem[] }): void {
  if (replica.isAt(version)) useDocument.setState({ problems });
}

/** Follows the backend's document from now on. */
export function startDocument(): void {
  on('workspace.replaced', (open) => {
    const again = open && open.snapshot.root === useDocument.getState().app?.snapshot.root;
    replica.replace(open);
    if (again) fetchProblems();
  });
  on('workspace.changed', (change) => void replica.change(change).catch(showError));
  on('workspace.problems', showProblems);
  on('workspace.moved', ({ key, positions }) =>
    showLayout(key, { ...useDocument.getState().layouts[key], ...positions }),
  );
  replica.load().catch(showError);
}

/** Returns the open app, for code that only runs while there is one. */
export function currentApp(): App {
  const { app } = useDocument.getState();
  if (!app) throw new UserError(t('noApp'));
  return app;
}

/** Returns the graph body that the canvas shows. */
export function useBody(): GraphBody | undefined {
  const graph = useSelection((selection) => selection.graph);
  return useDocument(({ app }) => app && graph && findBody(app, graph));
}

/** Resolves once the backend has every edit made so far. Await it before a call that reads the document. */
export function settled(): Promise<void> {
  return replica.settled();
}

/** Applies text edits that need no planning, such as typing in the source view. */
export function editText(step: Step): void {
  replica.push(step);
}

export interface EditOptions {
  /** Edits in a row with one key are one undo step. */
  mergeKey?: string;
  /** The user has already seen the plan's warnings. */
  confirmed?: boolean;
}

/** Makes one undoable edit. Resolves to undefined when it was refused, which the user is told, or cancelled. */
export async function edit(change: Edit, { mergeKey, confirmed }: EditOptions = {}): Promise<EditPlan | undefined> {
  try {
    const app = currentApp();
    let plan = planEdit(app, change);
    if (plan.warnings.length > 0 && !confirmed) {
      const message = plan.warnings.join('\n\n');
      if (!(await confirm({ title: plan.label, message, action: t('goAhead') }))) return undefined;
      // The text may have changed while the question was open.
      if (currentApp().snapshot.root !== app.snapshot.root) return undefined;
      plan = planEdit(currentApp(), change);
    }
    replica.push({ label: plan.label, changes: plan.changes, mergeKey });
    return plan;
  } catch (error) {
    if (!(error instanceof UserError)) console.error(error);
    showError(error);
    return undefined;
  }
}

function showLayout(key: string, positions: Positions): void {
  useDocument.setState(({ layouts }) => ({ layouts: { ...layouts, [key]: positions } }));
}

/** Remembers where the nodes of one graph body are. A `move` takes its turn among the edits in the undo history. */
export async function saveLayout(
  key: string,
  positions: Positions,
  move?: Args<'workspace.saveLayout'>['move'],
): Promise<void> {
  showLayout(key, positions);
  if (move) await settled();
  await call('workspace.saveLayout', { key, positions, move });
}
