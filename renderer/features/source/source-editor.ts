import type { Severity } from '../../../shared/model/problem';
import type { FileKey } from '../../../shared/model/snapshot';
import { runCommand } from '../../core/commands';
import { undoOrRedo } from '../../core/document/history';
import { currentApp, useDocument } from '../../core/document/store';
import { showError, translate } from '../../ui';
import { type CanvasLink, linkToCanvas } from './canvas-link';
import { completeFromSchemaOf } from './language';
import { cssToken, monaco, rangeOf, uriOf } from './monaco';
import { offsetAt } from './offsets';
import { t } from './strings';
import { bindText, documentText } from './text-binding';

export type SourceEditor = CanvasLink;

const { KeyMod, KeyCode, MarkerSeverity } = monaco;
const SEVERITIES: Record<Severity, monaco.MarkerSeverity> = {
  error: MarkerSeverity.Error,
  warning: MarkerSeverity.Warning,
  info: MarkerSeverity.Info,
};

/** This remembers where each file was left, since the editor is disposed of with its tab. */
const viewStates = new Map<string, monaco.editor.ICodeEditorViewState | null>();

function showMarkers(model: monaco.editor.ITextModel, file: FileKey): void {
  const source = { text: documentText(file) };
  const problems = useDocument.getState().problems.filter((problem) => problem.file === file);
  const markers = problems.map(({ severity, message, rule, span, line, column, setup }) => {
    const whole = rangeOf(source, span ?? { offset: offsetAt(source.text, line, column), length: 1 });
    // A squiggle under every line of a node would hide the faults inside it.
    const range =
      whole.endLineNumber > whole.startLineNumber ? whole.setEndPosition(whole.startLineNumber, 1e6) : whole;
    return { ...range, severity: SEVERITIES[setup ? 'info' : severity], message: translate(message), code: rule };
  });
  monaco.editor.setModelMarkers(model, 'patchbay', markers);
}

export function openEditor(host: HTMLElement, file: FileKey, readOnly: boolean): SourceEditor {
  const viewKey = `${currentApp().snapshot.root}/${file}`;
  completeFromSchemaOf(file);
  const model = monaco.editor.createModel(documentText(file), 'json', uriOf(file));
  const editor = monaco.editor.create(host, {
    model,
    readOnly,
    readOnlyMessage: { value: t('readOnly') },
    ariaLabel: t('editorOf', { file }),
    automaticLayout: true,
    fixedOverflowWidgets: true,
    editContext: false,
    fontFamily: cssToken('font-mono'),
    fontSize: 12,
    lineNumbersMinChars: 4,
    padding: { top: 6, bottom: 6 },
    minimap: { enabled: false },
    stickyScroll: { enabled: false },
    bracketPairColorization: { enabled: false },
    scrollBeyondLastLine: false,
    scrollbar: { useShadows: false, verticalScrollbarSize: 10, horizontalScrollbarSize: 10 },
    quickSuggestions: { strings: true, other: true },
    wordBasedSuggestions: 'off',
    occurrencesHighlight: 'off',
    unicodeHighlight: { ambiguousCharacters: false },
    unusualLineTerminators: 'off',
    links: false,
    // The fault strip may cover the last lines in sight at any keystroke.
    cursorSurroundingLines: 3,
  });
  model.updateOptions({ bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false } });
  editor.restoreViewState(viewStates.get(viewKey) ?? null);

  const unbind = bindText(editor, model, file);
  const link = linkToCanvas(editor, file);
  showMarkers(model, file);
  const unsubscribe = useDocument.subscribe(({ problems }, before) => {
    if (problems !== before.problems) showMarkers(model, file);
  });

  const action = (
    id: 'undo' | 'redo' | 'commands',
    keybindings: number[],
    run: () => Promise<void>,
  ): monaco.IDisposable =>
    editor.addAction({
      id: `patchbay.${id}`,
      label: t(id),
      keybindings,
      keybindingContext: 'editorTextFocus',
      run: () => run().catch(showError),
    });
  const actions = [
    // The history is the document's, which the canvas shares. Monaco's own is never used.
    action('undo', [KeyMod.CtrlCmd | KeyCode.KeyZ], () => undoOrRedo('undo')),
    action('redo', [KeyMod.CtrlCmd | KeyMod.Shift | KeyCode.KeyZ, KeyMod.CtrlCmd | KeyCode.KeyY], () =>
      undoOrRedo('redo'),
    ),
    action('commands', [KeyCode.F1], () => runCommand('shell.commands')),
    editor.addAction({
      id: 'show-on-canvas',
      label: t('showOnCanvas'),
      keybindings: [KeyMod.CtrlCmd | KeyCode.KeyE],
      contextMenuGroupId: 'navigation',
      run() {
        link.showOnCanvas();
        document.querySelector<HTMLElement>('[data-home-focus]')?.focus();
      },
    }),
  ];

  return {
    showOnCanvas: link.showOnCanvas,
    dispose() {
      viewStates.set(viewKey, editor.saveViewState());
      unbind();
      unsubscribe();
      for (const part of [link, ...actions, editor, model]) part.dispose();
    },
  };
}
