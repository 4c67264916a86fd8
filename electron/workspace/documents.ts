import { applyChanges, textOf, withText } from '../../shared/edit/apply';
import { readApp } from '../../shared/format/read-app';
import type { App } from '../../shared/model/app';
import type { FileChange } from '../../shared/model/edit';
import { UserError } from '../../shared/model/errors';
import { byDiskKey, diskKey, type FileKey, pathOf, type SourceFile } from '../../shared/model/snapshot';
import { CrashCopy } from './crash-copy';
import { History, type Restored } from './history';
import { assembleApp, type RemoteFiles, readFile } from './load';
import { ChangedOnDisk, refuseMarkedReadOnly, saveFiles } from './save';
import { type FileStates, fingerprint, MISSING, pickFiles, sameContent } from './source-file';
import { assertEditable } from './write-guard';

export interface ApplyOptions {
  mergeKey?: string;
  /** Saves the changes with the other unsaved edits. If that fails, they are not applied at all. */
  save?: boolean;
}

/** Holds the texts of one open app, both as they are on disk and as they are edited, with their undo history. */
export class Documents {
  readonly root: string;
  readonly history = new History();
  /** Maps each file that changed under unsaved edits to the fingerprint of the text that the edits were made on. */
  readonly conflicts = new Map<FileKey, string>();
  readonly crashCopy: CrashCopy;
  recovered = false;
  private disk: FileStates;

  constructor(
    public app: App,
    readonly remote: RemoteFiles,
  ) {
    this.root = app.snapshot.root;
    this.disk = { ...app.snapshot.files };
    this.crashCopy = new CrashCopy(pathOf(app.snapshot));
    this.recover();
  }

  unsaved(): FileKey[] {
    const { files } = this.app.snapshot;
    return Object.keys(files).filter((key) => !sameContent(files[key], this.disk[key]));
  }

  diskTexts(): Record<FileKey, string> {
    return Object.fromEntries(this.unsaved().map((key) => [key, textOf(this.disk[key])]));
  }

  diskFingerprints(): Record<FileKey, string> {
    return Object.fromEntries(this.unsaved().map((key) => [key, fingerprint(this.disk[key])]));
  }

  apply(label: string, changes: FileChange[], { mergeKey, save }: ApplyOptions = {}): void {
    const keys = changes.map(({ file }) => file);
    const edited = (): App => readApp(applyChanges(this.app.snapshot, changes));
    for (const key of keys) {
      const onDisk = Object.hasOwn(this.disk, key) ? (this.disk[key] ?? MISSING) : this.read(key);
      assertEditable(key, onDisk, this.app, edited);
    }
    const { files } = applyChanges(this.app.snapshot, changes);
    if (save) this.write(pickFiles(files, [...this.unsaved(), ...keys]));
    this.change(label, pickFiles(files, keys), mergeKey);
    if (save) this.syncUnsavedState();
  }

  /** `plan` is asked twice, because unsaved edits may have moved the text that it changes. */
  saveAlone(label: string, plan: (app: App) => FileChange[]): void {
    this.reread();
    const edited = (app: App): FileStates => {
      const changes = plan(app);
      const after = applyChanges(app.snapshot, changes);
      for (const { file } of changes) assertEditable(file, this.disk[file] ?? MISSING, app, () => readApp(after));
      return pickFiles(
        after.files,
        changes.map(({ file }) => file),
      );
    };
    const shown = edited(this.app);
    this.write(edited(readApp({ ...this.app.snapshot, files: { ...this.disk } })));
    this.change(label, shown);
    this.syncUnsavedState();
  }

  undoOrRedo(direction: 'undo' | 'redo'): Restored['moved'] {
    const { files, moved } = this.history[direction]();
    if (!moved) this.show(files);
    return moved;
  }

  revert(): void {
    this.change('Revert', pickFiles(this.disk, this.unsaved()));
  }

  /** `seen` is the text on disk that the user chose by. If the file holds another by now, the conflict stays. */
  resolveConflict(key: FileKey, keep: 'mine' | 'disk', seen = textOf(this.disk[key])): void {
    this.reread();
    if (seen !== textOf(this.disk[key]) || !this.conflicts.delete(key)) return;
    if (keep === 'disk') this.change(`Reload ${key}`, pickFiles(this.disk, [key]));
    else this.syncUnsavedState();
  }

  save(): void {
    // The watcher may not have told us yet, and on some network and container mounts it never does.
    this.reread();
    try {
      this.write(pickFiles(this.app.snapshot.files, this.unsaved()));
    } catch (error) {
      if (error instanceof ChangedOnDisk) this.reread();
      throw error;
    }
    this.syncUnsavedState();
  }

  /** Takes in what changed on disk. A file with unsaved edits keeps them and becomes a conflict. */
  reread(): void {
    const shown = this.app.snapshot.files;
    const edited = new Set(this.unsaved());
    const undoable = this.history.files();
    const disk: FileStates = {};
    this.app = assembleApp(
      this.app.snapshot,
      (key) => {
        disk[key] = this.read(key);
        return edited.has(key) ? (shown[key] ?? MISSING) : disk[key];
      },
      [...edited, ...undoable],
    );
    for (const key of edited) {
      const base = this.conflicts.get(key) ?? fingerprint(this.disk[key]);
      if (base === fingerprint(disk[key])) this.conflicts.delete(key);
      else this.conflicts.set(key, base);
    }
    // The reload is a step of its own, or undoing an earlier edit would take the outside change away unannounced.
    const reloaded = [...undoable].filter((key) => !edited.has(key) && !sameContent(shown[key], disk[key]));
    if (reloaded.length > 0) {
      const label = `Reload ${reloaded.join(' and ')}`;
      this.history.record({ label, before: pickFiles(shown, reloaded), after: pickFiles(disk, reloaded) });
    }
    this.disk = disk;
    if (edited.size > 0) this.syncUnsavedState();
  }

  /** The user chose to leave the edits behind, so the next start must not bring them back. */
  discard(): void {
    this.crashCopy.keep([]);
  }

  private read(key: FileKey): SourceFile {
    return readFile(this.app.snapshot, key, this.remote);
  }

  private write(states: FileStates): void {
    if (this.conflicts.size > 0) {
      const files = [...this.conflicts.keys()].join(' and ');
      throw new UserError(`${files} changed on disk. Compare the two versions and choose one, then save again.`);
    }
    const keys = Object.keys(states);
    const { snapshot } = this.app;
    refuseMarkedReadOnly(
      this.root,
      keys.map((key) => diskKey(snapshot, key)),
    );
    if (keys.length > 0)
      saveFiles(this.root, byDiskKey(snapshot, states), byDiskKey(snapshot, pickFiles(this.disk, keys)));
    Object.assign(this.disk, states);
    this.history.seal();
  }

  private recover(): void {
    const restored: FileStates = {};
    for (const [key, { text, base }] of this.crashCopy.takeAbandoned()) {
      this.disk[key] ??= this.read(key);
      const file = withText(this.disk[key], text);
      if (sameContent(file, this.disk[key])) continue;
      restored[key] = file;
      if (base !== fingerprint(this.disk[key])) this.conflicts.set(key, base);
    }
    this.app = readApp({ ...this.app.snapshot, files: { ...this.disk } });
    this.recovered = true;
    this.change('Restore unsaved edits', restored);
    this.syncUnsavedState();
  }

  private change(label: string, after: FileStates, mergeKey?: string): void {
    const before = pickFiles(this.app.snapshot.files, Object.keys(after));
    if (Object.keys(after).every((key) => sameContent(before[key], after[key]))) return;
    this.history.record({ label, before, after, mergeKey });
    this.show(after);
  }

  private show(states: FileStates): void {
    const { snapshot } = this.app;
    this.app = readApp({ ...snapshot, files: { ...snapshot.files, ...states } });
    this.syncUnsavedState();
    // The new text may name an import or a `path` dependency that has not been read.
    if (this.app.wanted.length > 0 || 'manifest.json' in states) this.reread();
  }

  /** Brings the conflicts and the crash copy in line with what is unsaved now. */
  private syncUnsavedState(): void {
    const { files } = this.app.snapshot;
    const unsaved = this.unsaved();
    for (const key of this.conflicts.keys()) if (!unsaved.includes(key)) this.conflicts.delete(key);
    if (unsaved.length === 0) this.recovered = false;
    this.crashCopy.keep(
      unsaved
        .filter((key) => files[key]?.status === 'read')
        .map((key) => [
          key,
          { text: textOf(files[key]), base: this.conflicts.get(key) ?? fingerprint(this.disk[key]) },
        ]),
    );
  }
}
