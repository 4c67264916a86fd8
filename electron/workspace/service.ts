import path from 'node:path';
import type { Emit } from '../../shared/contract/contract';
import type { Handlers } from '../../shared/contract/define';
import type { AppList, workspaceCalls } from '../../shared/contract/workspace';
import { type App, titleOf } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { isRemote } from '../../shared/model/file-key';
import { pathOf } from '../../shared/model/snapshot';
import type { Service } from '../platform/service';
import { loadAddonExtras } from './addon-extras';
import { isInside, keyOf } from './disk';
import { Documents } from './documents';
import { loadVariables, writeVariable } from './env';
import { findApps, folderAround } from './find-apps';
import { recentApps, rememberApp, trustFolder } from './known-apps';
import { forgetAddons } from './library/folders';
import { listFolder } from './list-folder';
import { fetchAllowed, loadLocation, type RemoteFiles } from './load';
import { createApp, scratchSample } from './new-app';
import { findOpening } from './opening';
import { keepCopy } from './pasted';
import { allowImport } from './remote-imports';
import { Session } from './session';
import type { Workspace } from './workspace';

export function createWorkspace(emit: Emit): Workspace & Service<typeof workspaceCalls> {
  const leaveListeners: (() => Promise<void> | void)[] = [];
  const changeListeners: (() => void)[] = [];
  const notifyChange = (): void => {
    for (const listener of changeListeners) listener();
  };
  let current: Session | undefined;
  let folder: AppList | undefined;
  /** Goes on rising from app to app, so that a late change meant for one never lands in the next. */
  let lastVersion = 0;
  let switching: Promise<unknown> = Promise.resolve();

  function session(): Session {
    if (!current) throw new UserError('No app is open. Open one first.');
    return current;
  }

  const app = (): App => session().documents.app;
  const root = (): string => session().documents.root;
  const hasUnsavedEdits = (): boolean => (current?.documents.unsaved().length ?? 0) > 0;

  function update(step: (documents: Documents) => void): void {
    session().update(() => step(session().documents));
  }

  /** Opens the path that `choose` gives, or closes the app. If that fails, the open app stays as it is. */
  function switchTo(discard: boolean | undefined, choose?: () => string): Promise<void> {
    function refuseUnsaved(): void {
      if (!discard && hasUnsavedEdits())
        throw new UserError(`${app().name} has unsaved edits. Save or discard them first.`);
    }
    const done = switching.then(async () => {
      refuseUnsaved();
      const remote: RemoteFiles = new Map();
      const { location, list } = choose ? await findOpening(choose(), folder) : {};
      const next = location && (await loadLocation(location, remote));
      if (current) {
        for (const listener of leaveListeners) await listener();
        refuseUnsaved();
        current.close();
        current.documents.discard();
        lastVersion = current.version;
        const before = current.documents.app.snapshot;
        current = undefined;
        // A window knows an app by its folder, in which two property files may lie.
        if (before.root === location?.root && pathOf(before) !== pathOf(location)) emit('workspace.replaced', null);
      }
      if (choose) folder = list;
      current = next && new Session(new Documents(next, remote), lastVersion + 1, emit, notifyChange);
      if (next) rememberApp(pathOf(next.snapshot), titleOf(next));
      emit('workspace.replaced', current?.describe() ?? null);
    });
    switching = done.catch(() => undefined);
    return done;
  }

  /** What Patchbay has just written itself holds no one else's code. */
  function trustNewFolder(made: string): string {
    trustFolder(made);
    return made;
  }

  async function rescan(): Promise<void> {
    const opened = session();
    const { documents } = opened;
    forgetAddons();
    const reread = (): App => {
      opened.update(() => documents.reread());
      return documents.app;
    };
    for (const [url, file] of documents.remote) if (file.status !== 'read') documents.remote.delete(url);
    await fetchAllowed(reread(), documents.remote, reread);
  }

  const handlers: Handlers<typeof workspaceCalls> = {
    'workspace.current': () => current?.describe() ?? null,
    'workspace.ping': () => undefined,
    'workspace.open': ({ path, discard }) => switchTo(discard, () => path),
    'workspace.openCopy': ({ bytes, name, discard }) => switchTo(discard, () => keepCopy(bytes, name)),
    'workspace.folder': () => folder ?? null,
    async 'workspace.neighbours'() {
      const list = await findApps(folder?.folder ?? folderAround(root()));
      if (current && isInside(list.folder, root())) folder = list;
      return list;
    },
    'workspace.create': ({ path, template, discard }) =>
      switchTo(discard, () => trustNewFolder(createApp(path, template))),
    'workspace.openSample': ({ discard }) => switchTo(discard, () => trustNewFolder(scratchSample())),
    'workspace.close': ({ discard }) => switchTo(discard),
    'workspace.recent': recentApps,
    'workspace.listFolder': (args) => listFolder(args.path ?? (current ? path.dirname(root()) : process.cwd())),
    'workspace.apply'({ version, label, changes, author, mergeKey }) {
      if (version !== session().version) throw new UserError('The app changed in the meantime. Try that again.');
      session().apply(label, changes, { author, mergeKey });
    },
    'workspace.undo': () => session().undoOrRedo('undo'),
    'workspace.redo': () => session().undoOrRedo('redo'),
    'workspace.save': () => update((documents) => documents.save()),
    'workspace.revert': () => update((documents) => documents.revert()),
    'workspace.diskTexts': () => session().documents.diskTexts(),
    'workspace.resolveConflict'({ file, keep, seen }) {
      update((documents) => documents.resolveConflict(file, keep, seen));
      return !session().documents.conflicts.has(file);
    },
    'workspace.problems': () => (current ? current.problems() : { version: lastVersion, problems: [] }),
    'workspace.saveLayout': (layout) => session().saveLayout(layout),
    'workspace.trust': () => session().trust(),
    'workspace.allowImport'({ url }) {
      if (!isRemote(url) || !app().snapshot.files[url]) throw new UserError(`${app().name} does not import ${url}.`);
      allowImport(root(), url);
      return rescan();
    },
    'workspace.addonExtras'({ addon }) {
      const found = app().addons.get(addon);
      return found ? loadAddonExtras(root(), found) : { testConfigs: {} };
    },
    'workspace.setVariable'({ name, value }) {
      const file = writeVariable(root(), name, value);
      update((documents) => documents.reread());
      return { file: keyOf(root(), file) };
    },
    'workspace.rescan': rescan,
  };

  return {
    handlers,
    app,
    trustedApp() {
      if (!session().trusted) throw new UserError(`Trust ${root()} first: this runs the code in it.`);
      return app();
    },
    isOpen: () => current !== undefined,
    open: (given) => switchTo(false, () => given),
    apply: (label, changes) => session().apply(label, changes),
    applyAndSave: (label, changes) => session().apply(label, changes, { save: true }),
    saveAlone: (label, plan) => update((documents) => documents.saveAlone(label, plan)),
    save: async () => update((documents) => documents.save()),
    rescan,
    hasUnsavedEdits,
    variables: async () => loadVariables(root()),
    onChange: (listener) => void changeListeners.push(listener),
    onLeave: (listener) => void leaveListeners.push(listener),
    async dispose() {
      await switching;
      current?.close();
    },
  };
}
