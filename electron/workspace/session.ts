import { isDeepStrictEqual } from 'node:util';
import { checkApp } from '../../shared/check/check-app';
import type { Args, Emit } from '../../shared/contract/contract';
import type { DocumentStatus, OpenApp } from '../../shared/contract/workspace';
import { applyChanges, textOf } from '../../shared/edit/apply';
import { editsBetween } from '../../shared/edit/edits-between';
import type { App } from '../../shared/model/app';
import type { FileChange } from '../../shared/model/edit';
import { errorMessage } from '../../shared/model/errors';
import type { Problem } from '../../shared/model/problem';
import type { AppSnapshot } from '../../shared/model/snapshot';
import type { ApplyOptions, Documents } from './documents';
import { isTrusted, trustFolder } from './known-apps';
import { readLayouts, writeLayout } from './layout';
import { sameContent } from './source-file';
import { createWatcher } from './watch';

/** Lets a burst of keystrokes pass before the checker runs. */
const TYPING_DELAY_MS = 40;

/**
 * A session shows one open app to the windows. It numbers each change, announces it, and follows it with the problems.
 */
export class Session {
  trusted: boolean;
  private announced: { snapshot: AppSnapshot; status: DocumentStatus };
  private checked?: { app: App; problems: Problem[] };
  private checkTimer?: NodeJS.Timeout;
  private closed = false;
  private readonly watcher = createWatcher(() => this.inBackground(() => this.update(() => this.documents.reread())));

  constructor(
    readonly documents: Documents,
    public version: number,
    private readonly emit: Emit,
    /** This is also called when nothing that a window shows has changed, as for a new value in `.env`. */
    private readonly onChange: () => void,
  ) {
    this.trusted = isTrusted(documents.root);
    this.announced = { snapshot: documents.app.snapshot, status: this.status() };
    this.watcher.follow(documents.app.snapshot);
  }

  describe(): OpenApp {
    return { snapshot: this.documents.app.snapshot, status: this.status(), layouts: readLayouts(this.documents.root) };
  }

  problems(): { version: number; problems: Problem[] } {
    const { app } = this.documents;
    if (this.checked?.app !== app) this.checked = { app, problems: checkApp(app) };
    return { version: this.version, problems: this.checked.problems };
  }

  trust(): void {
    trustFolder(this.documents.root);
    this.update(() => {
      this.trusted = true;
    });
  }

  undoOrRedo(direction: 'undo' | 'redo'): void {
    const { documents } = this;
    this.update(() => {
      const moved = documents.undoOrRedo(direction);
      if (!moved) return;
      this.emit('workspace.moved', moved);
      writeLayout(documents.root, moved.key, { ...readLayouts(documents.root)[moved.key], ...moved.positions });
    });
  }

  /** A move is recorded first, so that it can be undone on the screen even where positions cannot be written. */
  saveLayout({ key, positions, move }: Args<'workspace.saveLayout'>): void {
    const { history, root } = this.documents;
    this.update(() => {
      if (move) {
        const { label, from, mergeKey } = move;
        const after = Object.fromEntries(Object.entries(positions).filter(([id]) => Object.hasOwn(from, id)));
        history.record({ label, before: {}, after: {}, move: { key, before: from, after }, mergeKey });
      }
      writeLayout(root, key, positions);
    });
  }

  apply(label: string, changes: FileChange[], { author, ...options }: ApplyOptions & { author?: string } = {}): void {
    this.documents.apply(label, changes, options);
    // The author has applied these very changes already and counted on the next version.
    this.version++;
    this.announced = { snapshot: applyChanges(this.announced.snapshot, changes), status: this.status() };
    this.emit('workspace.changed', { changes, status: this.announced.status, author });
    this.announce();
    this.checkSoon(options.mergeKey ? TYPING_DELAY_MS : 0);
  }

  /** Runs the step, then tells the windows whatever it changed, even if it failed half way. */
  update(step: () => void): void {
    if (this.closed) return;
    try {
      step();
    } finally {
      this.announce();
      this.watcher.follow(this.documents.app.snapshot);
    }
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.checkTimer);
    this.watcher.close();
    this.documents.crashCopy.release();
  }

  private status(): DocumentStatus {
    const { history, conflicts, recovered, crashCopy } = this.documents;
    return {
      version: this.version,
      unsaved: this.documents.unsaved(),
      undoLabel: history.undoLabel,
      redoLabel: history.redoLabel,
      conflicts: [...conflicts.keys()],
      diskFingerprints: this.documents.diskFingerprints(),
      recovered,
      crashCopyFailure: crashCopy.failure,
      trusted: this.trusted,
    };
  }

  private announce(): void {
    const { snapshot: before, status: statusBefore } = this.announced;
    const { snapshot } = this.documents.app;
    const changes = Object.keys(before.files)
      .filter((file) => snapshot.files[file] && !sameContent(before.files[file], snapshot.files[file]))
      .map((file) => ({ file, edits: editsBetween(textOf(before.files[file]), textOf(snapshot.files[file])) }));
    if (changes.length > 0) this.version++;
    const status = this.status();
    this.announced = { snapshot, status };

    const toldByEdits = isDeepStrictEqual(applyChanges(before, changes), snapshot);
    if (!toldByEdits) {
      this.emit('workspace.replaced', this.describe());
      this.watcher.follow(snapshot);
    } else if (!isDeepStrictEqual(status, statusBefore)) this.emit('workspace.changed', { changes, status });
    if (!toldByEdits || changes.length > 0) this.checkSoon();
    this.onChange();
  }

  private checkSoon(delay = 0): void {
    clearTimeout(this.checkTimer);
    const check = (): void => this.emit('workspace.problems', this.problems());
    this.checkTimer = setTimeout(() => this.inBackground(check), delay).unref();
  }

  /** No caller is there to catch, and a throw would end the process with the user's edits in it. */
  private inBackground(step: () => void): void {
    try {
      step();
    } catch (error) {
      console.error(`patchbay: ${errorMessage(error)}`);
    }
  }
}
