import { getLocation } from 'jsonc-parser';
import { jsonDefaults } from 'monaco-editor/languages/features/json/register';
import type { Edit } from '../../shared/edit/edit';
import type { FileKey } from '../../shared/format/snapshot';
import type { App } from '../../shared/graph/model';
import { currentApp, edit, useDocument } from '../document/store';
import { completionsAt } from './completions';
import { fileOf, monaco, rangeOf } from './monaco';
import { offsetAt } from './offsets';
import { documentText } from './text-binding';

const APPLY_FIX = 'patchbay.applyFix';

/** Which of TEN's files this is. */
export function sortOf(app: App, file: FileKey): string {
  return app.imports.get(file) ?? (file.endsWith('manifest.json') ? 'manifest' : 'property');
}

// Markers come from our checker alone, so that the editor and the Problems panel never disagree.
jsonDefaults.setModeConfiguration({
  tokens: true,
  completionItems: true,
  hovers: true,
  foldingRanges: true,
  documentSymbols: true,
});
jsonDefaults.setDiagnosticsOptions({ validate: false, enableSchemaRequest: false, schemas: [] });

monaco.languages.registerCompletionItemProvider('json', {
  triggerCharacters: ['"'],
  provideCompletionItems(model, position) {
    const file = fileOf(model);
    const text = documentText(file);
    const offset = offsetAt(text, position.lineNumber, position.column);
    const { previousNode: token } = getLocation(text, offset);
    const inToken = token && offset <= token.offset + token.length;
    const range = rangeOf({ text }, inToken ? token : { offset, length: 0 });
    return {
      suggestions: completionsAt(currentApp(), file, offset).map(({ text: label, detail }) => ({
        label,
        detail,
        range,
        kind: monaco.languages.CompletionItemKind.Value,
        insertText: JSON.stringify(label),
        filterText: inToken ? JSON.stringify(label) : label,
      })),
    };
  },
});

monaco.editor.registerCommand(APPLY_FIX, (_, fix: Edit) => void edit(fix));
monaco.languages.registerCodeActionProvider('json', {
  provideCodeActions(model, { startLineNumber }) {
    const here = useDocument
      .getState()
      .problems.filter(({ file, line }) => file === fileOf(model) && line === startLineNumber);
    const actions = here.flatMap(({ fixes = [] }) =>
      fixes.map(({ label, edit: fix }) => ({
        title: label,
        kind: 'quickfix',
        command: { id: APPLY_FIX, title: label, arguments: [fix] },
      })),
    );
    return { actions, dispose() {} };
  },
});
