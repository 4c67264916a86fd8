import type { Positions } from '../../shared/contract/workspace';
import { textOf } from '../../shared/edit/apply';
import type { FileKey } from '../../shared/model/snapshot';
import type { FileStates } from './source-file';

/** Nodes that were moved in the graph body with this layout key. */
interface Move {
  key: string;
  before: Positions;
  after: Positions;
}

/** Undo or redo brings these back. */
export interface Restored {
  files: FileStates;
  moved?: { key: string; positions: Positions };
}

/** A step holds whole texts, so that undo gives back the exact bytes whatever the edit was. */
interface Step {
  label: string;
  before: FileStates;
  after: FileStates;
  move?: Move;
  mergeKey?: string;
}

function restored(step: Step | undefined, side: 'before' | 'after'): Restored {
  return { files: step?.[side] ?? {}, moved: step?.move && { key: step.move.key, positions: step.move[side] } };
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
      if (last.move && step.move) {
        last.move.before = { ...step.move.before, ...last.move.before };
        last.move.after = { ...last.move.after, ...step.move.after };
      }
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

  undo(): Restored {
    this.seal();
    const step = this.done.pop();
    if (step) this.undone.push(step);
    this.seal();
    return restored(step, 'before');
  }

  redo(): Restored {
    const step = this.undone.pop();
    if (step) this.done.push(step);
    return restored(step, 'after');
  }
}
