import type { FileChange, TextEdit } from '../model/edit';
import { UserError } from '../model/errors';
import type { AppSnapshot, SourceFile } from '../model/snapshot';

/** A file that is missing counts as empty. */
export function textOf(file: SourceFile | undefined): string {
  return file?.status === 'read' ? file.text : '';
}

export function withText(file: SourceFile | undefined, text: string): SourceFile {
  return { status: 'read', text, encoding: file?.status === 'read' ? file.encoding : 'utf-8' };
}

export function applyTextEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.offset - b.offset)) {
    if (edit.offset < position || edit.offset + edit.length > text.length) {
      throw new UserError('The change does not fit the present text. Try it again.');
    }
    result += text.slice(position, edit.offset) + edit.text;
    position = edit.offset + edit.length;
  }
  return result + text.slice(position);
}

export function applyChanges(snapshot: AppSnapshot, changes: readonly FileChange[]): AppSnapshot {
  const files = { ...snapshot.files };
  for (const { file, edits } of changes)
    files[file] = withText(files[file], applyTextEdits(textOf(files[file]), edits));
  return { ...snapshot, files };
}
