import { editsBetween } from '../../../shared/edit/edits-between';
import type { FileKey } from '../../../shared/model/snapshot';
import { editText, useDocument } from '../../core/document/store';
import { textOf } from '../../core/document/text';
import { monaco, rangeOf } from './monaco';
import { offsetAt } from './offsets';
import { t } from './strings';

/** Typing without a pause this long is one undo step. */
const PAUSE_MS = 1000;

export function documentText(file: FileKey): string {
  const { app } = useDocument.getState();
  return (app && textOf(app.snapshot, file)) ?? '';
}

/** Keeps an editor and one file of the document equal, in both directions. Returns the function that stops it. */
export function bindText(
  editor: monaco.editor.ICodeEditor,
  model: monaco.editor.ITextModel,
  file: FileKey,
): () => void {
  let shown = documentText(file);
  let busy = false;
  let burst = { key: '', at: Number.NEGATIVE_INFINITY };

  function followDocument(): void {
    const text = documentText(file);
    if (busy || text === shown) return;
    shown = text;
    burst.at = Number.NEGATIVE_INFINITY;
    const before = { text: model.getValue() };
    const edits = editsBetween(before.text, text.replace(/\r\n?|\n/g, model.getEOL()));
    busy = true;
    const applied = model.applyEdits(
      edits.map((edit) => ({ range: rangeOf(before, edit), text: edit.text })),
      true,
    );
    busy = false;
    const changed = applied[0]?.range.getEndPosition();
    if (changed && editor.hasTextFocus()) {
      editor.setPosition(changed);
      editor.revealPositionInCenterIfOutsideViewport(changed, monaco.editor.ScrollType.Immediate);
    }
  }

  const typing = model.onDidChangeContent(({ changes }) => {
    if (busy) return;
    const edits = changes.map(({ range, text }) => {
      const offset = offsetAt(shown, range.startLineNumber, range.startColumn);
      return { offset, length: offsetAt(shown, range.endLineNumber, range.endColumn) - offset, text };
    });
    const now = performance.now();
    burst = { key: now - burst.at < PAUSE_MS ? burst.key : `typing-${performance.timeOrigin + now}`, at: now };
    busy = true;
    try {
      editText({ label: t('typing', { file }), changes: [{ file, edits: edits.toReversed() }], mergeKey: burst.key });
    } finally {
      shown = documentText(file);
      busy = false;
    }
  });
  const unsubscribe = useDocument.subscribe(followDocument);

  return () => {
    typing.dispose();
    unsubscribe();
  };
}
