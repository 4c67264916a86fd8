import { textOf } from '../../shared/edit/apply';
import type { FileKey, SourceFile } from '../../shared/format/snapshot';

export type FileStates = Record<FileKey, SourceFile>;

/** Whole texts, so that undo gives back the exact bytes whatever the edit was. */
interface Step {
  label: string;
  before: FileStates;
  after: FileStates;
  mergeKey?: string;
}

const MOST_STEPS = 500;
const MOST_CHARACTERS = 200_000_000;

export class History {
  private done: Step[] = [];
  private undone: Step[] = [];

  get undoLabel(): string | undefined {
    return this.done.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.undone.at(-1)?.label;
  }

  files(): Set<FileKey> {
    return new Set([...this.done, ...this.undone].flatMap((step) => Object.keys(step.after)));
  }

  record(step: Step): void {
    const last = this.done.at(-1);
    this.undone = [];
    if (step.mergeKey !== undefined && last?.mergeKey === step.mergeKey) {
      last.before = { ...step.before, ...last.before };
      last.after = { ...last.after, ...step.after };
      return;
    }
    this.done.push(step);
    let characters = 0;
    const tooOld = this.done.findLastIndex(({ before }, index) => {
      for (const file of Object.values(before)) characters += textOf(file).length;
      return characters > MOST_CHARACTERS || this.done.length - index > MOST_STEPS;
    });
    this.done.splice(0, tooOld + 1);
  }

  /** The next change starts a step of its own, so that undo can come back to this very text. */
  seal(): void {
    const last = this.done.at(-1);
    if (last) last.mergeKey = undefined;
  }

  undo(): FileStates | undefined {
    this.seal();
    const step = this.done.pop();
    if (step) this.undone.push(step);
    this.seal();
    return step?.before;
  }

  redo(): FileStates | undefined {
    const step = this.undone.pop();
    if (step) this.done.push(step);
    return step?.after;
  }
}
