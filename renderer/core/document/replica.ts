import type { Args } from '../../../shared/contract/contract';
import type { OpenApp, WorkspaceEvents } from '../../../shared/contract/workspace';
import { applyChanges } from '../../../shared/edit/apply';
import { editsBetween } from '../../../shared/edit/edits-between';
import type { FileChange } from '../../../shared/model/edit';
import type { AppSnapshot } from '../../../shared/model/snapshot';
import { textOf } from './text';

export interface Step {
  label: string;
  changes: FileChange[];
  mergeKey?: string;
}

interface PendingStep extends Step {
  before: AppSnapshot;
  after: AppSnapshot;
}

export interface ReplicaPorts {
  send(step: Omit<Args<'workspace.apply'>, 'author'>): Promise<unknown>;
  fetch(): Promise<OpenApp | null>;
  /** Shows the backend's document with this window's unconfirmed steps on top. */
  show(view: OpenApp | null): void;
  /** Reports a step that was taken back. There is no refusal when someone else changed the same file first. */
  lost(label: string, refusal?: unknown): void;
}

function sameTexts(step: Step, one: AppSnapshot, other: AppSnapshot): boolean {
  return step.changes.every(({ file }) => (textOf(one, file) ?? '') === (textOf(other, file) ?? ''));
}

/**
 * This window's copy of the backend's document. Steps show at once and are sent one at a time, because a step's
 * offsets only hold if the one before it was accepted. Other windows and the HTTP API may get in between.
 */
export class Replica {
  private confirmed: OpenApp | null = null;
  private pending: PendingStep[] = [];
  private sending?: Promise<void>;

  constructor(private readonly ports: ReplicaPorts) {}

  async load(): Promise<void> {
    this.replace(await this.ports.fetch());
  }

  replace(open: OpenApp | null): void {
    if (open?.snapshot.root !== this.confirmed?.snapshot.root) this.pending = [];
    this.confirmed = open;
    this.rebase();
  }

  async change({ changes, status }: WorkspaceEvents['workspace.changed']): Promise<void> {
    if (!this.confirmed) return;
    const { snapshot, status: known } = this.confirmed;
    const expected = known.version + (changes.length > 0 ? 1 : 0);
    if (status.version < expected) return;
    if (status.version > expected) return this.load();
    this.replace({ ...this.confirmed, status, snapshot: changes.length ? applyChanges(snapshot, changes) : snapshot });
  }

  push(step: Step): void {
    if (!this.confirmed) return;
    const before = this.pending.at(-1)?.after ?? this.confirmed.snapshot;
    const after = applyChanges(before, step.changes);
    if (sameTexts(step, before, after)) return;
    // The first step is on its way. Keystrokes behind it travel as one, so that a slow backend does not fall behind.
    const waiting = this.pending.length > 1 ? this.pending.at(-1) : undefined;
    if (waiting && step.mergeKey !== undefined && step.mergeKey === waiting.mergeKey) this.extend(waiting, step, after);
    else this.pending.push({ ...step, before, after });
    // The step is sent first, so that the backend checks the new text while this window draws it.
    this.sending ??= this.send();
    this.show();
  }

  /** Tells whether the text on show is the backend's text of that version, or older. */
  isAt(version: number): boolean {
    return this.pending.length === 0 && version >= (this.confirmed?.status.version ?? 0);
  }

  /** Resolves when the backend has answered every step. */
  async settled(): Promise<void> {
    while (this.sending) await this.sending;
  }

  private extend(waiting: PendingStep, step: Step, after: AppSnapshot): void {
    const files = new Set([...waiting.changes, ...step.changes].map(({ file }) => file));
    waiting.after = after;
    waiting.changes = [...files]
      .map((file) => ({ file, edits: editsBetween(textOf(waiting.before, file) ?? '', textOf(after, file) ?? '') }))
      .filter(({ edits }) => edits.length > 0);
    if (waiting.changes.length === 0) this.pending.pop();
  }

  private async send(): Promise<void> {
    for (let step = this.pending[0]; step && this.confirmed; step = this.pending[0]) {
      const { version } = this.confirmed.status;
      const { label, changes, mergeKey } = step;
      const refusal = await this.ports.send({ version, label, changes, mergeKey }).then(
        () => undefined,
        (error: unknown) => error,
      );
      if (this.pending[0] === step) await this.load().catch(() => undefined);
      // A step that merely came late, after a change to some other file, is sent again.
      if (this.pending[0] === step && this.confirmed?.status.version === version) {
        this.pending = [];
        this.ports.lost(label, refusal);
        this.show();
      }
    }
    this.sending = undefined;
  }

  private rebase(): void {
    let snapshot = this.confirmed?.snapshot;
    const first = this.pending[0];
    if (snapshot && first && sameTexts(first, first.after, snapshot)) {
      this.pending.shift();
      // Keeping the very object that is on show spares the window from reading the app again.
      if (this.confirmed && sameApartFrom(first, first.after, snapshot)) {
        snapshot = first.after;
        this.confirmed = { ...this.confirmed, snapshot };
      }
    }
    for (const [index, step] of this.pending.entries()) {
      if (!snapshot || !sameTexts(step, step.before, snapshot)) {
        this.pending.length = index;
        this.ports.lost(step.label);
        break;
      }
      if (step.before !== snapshot)
        Object.assign(step, { before: snapshot, after: applyChanges(snapshot, step.changes) });
      snapshot = step.after;
    }
    this.show();
  }

  private show(): void {
    const { confirmed, pending } = this;
    const last = pending.at(-1);
    if (!confirmed || !last) {
      this.ports.show(confirmed);
      return;
    }
    const touched = pending.flatMap((step) => step.changes.map(({ file }) => file));
    const unsaved = [...new Set([...confirmed.status.unsaved, ...touched])];
    const status = { ...confirmed.status, unsaved, undoLabel: last.label, redoLabel: undefined };
    this.ports.show({ ...confirmed, snapshot: last.after, status });
  }
}

function sameApartFrom(step: Step, one: AppSnapshot, other: AppSnapshot): boolean {
  const touched = new Set(step.changes.map(({ file }) => file));
  return (
    one.addons === other.addons &&
    one.variables === other.variables &&
    one.blankVariables === other.blankVariables &&
    Object.keys(other.files).every((file) => touched.has(file) || one.files[file] === other.files[file])
  );
}
