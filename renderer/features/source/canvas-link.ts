import { getLocation } from 'jsonc-parser';
import { findBody } from '../../../shared/model/app';
import type { FileKey } from '../../../shared/model/snapshot';
import { refLabel } from '../../core/document/bodies';
import { reveal, select, useSelection } from '../../core/document/selection';
import { currentApp } from '../../core/document/store';
import { monaco, rangeOf } from './monaco';
import { offsetAt } from './offsets';
import { partAt, placeOf } from './parts';
import { pointSourceAt, useSourceView } from './reveal';
import { documentText } from './text-binding';

export interface CanvasLink {
  /** Selects what the cursor is in and brings it into view. */
  showOnCanvas(): void;
  dispose(): void;
}

const MOST_MARKED_LINES = 200;

/** The cursor selects on the canvas, and what is selected on the canvas is marked in the text. */
export function linkToCanvas(editor: monaco.editor.ICodeEditor, file: FileKey): CanvasLink {
  const mark = editor.createDecorationsCollection();
  let leading = false;

  function selectAtCursor(bringIntoView: boolean): void {
    const position = editor.getPosition();
    if (!position) return;
    const text = documentText(file);
    const { path } = getLocation(text, offsetAt(text, position.lineNumber, position.column));
    const shown = useSelection.getState();
    const part = partAt(currentApp(), { file, path }, shown.graph);
    if (!part) return;
    const target = { nodes: part.node ? [part.node.id] : [], edges: part.edges.map(({ id }) => id) };
    leading = true;
    if (bringIntoView || !shown.graph || refLabel(shown.graph) !== refLabel(part.graph)) {
      reveal({ graph: part.graph, ...target });
    } else if (String([target.nodes, target.edges]) !== String([shown.nodes, shown.edges])) select(target);
    leading = false;
  }

  function followSelection(): void {
    const selection = useSelection.getState();
    const body = selection.graph && findBody(currentApp(), selection.graph);
    const place = body && placeOf(body, selection);
    if (place) pointSourceAt(place, false);
    else mark.clear();
  }

  function answerRequest(): void {
    const { file: wanted, request } = useSourceView.getState();
    if (!request || wanted !== file) return;
    useSourceView.setState({ request: undefined });
    const range = rangeOf({ text: documentText(file) }, request.span);
    const small = range.endLineNumber - range.startLineNumber < MOST_MARKED_LINES;
    mark.set(small ? [{ range, options: { isWholeLine: true, className: 'source-mark' } }] : []);
    editor.setPosition(range.getStartPosition());
    const top = editor.getTopForLineNumber(Math.max(1, range.startLineNumber - 2));
    editor.setScrollPosition({ scrollTop: top, scrollLeft: 0 }, monaco.editor.ScrollType.Immediate);
    if (request.focus) editor.focus();
  }

  const cursor = editor.onDidChangeCursorPosition(({ source, reason }) => {
    if (source === 'api' || reason !== monaco.editor.CursorChangeReason.Explicit) return;
    mark.clear();
    selectAtCursor(false);
  });
  const stops = [
    useSourceView.subscribe(answerRequest),
    useSelection.subscribe(({ graph }) => {
      if (graph && !leading && !editor.hasTextFocus()) followSelection();
    }),
  ];
  answerRequest();

  return {
    showOnCanvas: () => selectAtCursor(true),
    dispose() {
      cursor.dispose();
      for (const stop of stops) stop();
    },
  };
}
