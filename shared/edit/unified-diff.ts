import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { FileChange } from '../model/edit';
import type { AppSnapshot } from '../model/snapshot';
import { applyTextEdits, textOf } from './apply';

/** What the changes would do, as a patch that `git apply` or `patch -p1` takes in the app folder. */
export function unifiedDiff(snapshot: AppSnapshot, changes: readonly FileChange[]): string {
  return changes
    .map(({ file, edits }) => {
      const source = snapshot.files[file];
      const before = textOf(source);
      const oldName = source?.status === 'read' ? `a/${file}` : '/dev/null';
      return createTwoFilesPatch(oldName, `b/${file}`, before, applyTextEdits(before, edits), undefined, undefined, {
        context: 3,
        headerOptions: FILE_HEADERS_ONLY,
      });
    })
    .join('');
}
