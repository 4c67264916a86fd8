import { getLocation } from 'jsonc-parser';
import { jsonDefaults } from 'monaco-editor/languages/features/json/register';
import { schemaOfFile } from '../../../shared/format/schemas/for-file';
import type { Edit } from '../../../shared/model/edit';
import type { FileKey } from '../../../shared/model/snapshot';
import { currentApp, edit, useDocument } from '../../core/document/store';
import { translate } from '../../ui';
import { completionsAt } from './completions';
import { fileOf, monaco, rangeOf } from './monaco';
import { offsetAt } from './offsets';
import { documentText } from './text-binding';

const APPLY_FIX = 'patchbay.applyFix';

/** Completes keys from the schema of the file on show. A change restarts the worker, so it is made only when needed. */
export function completeFromSchemaOf(file: FileKey): void {
  const schema = schemaOfFile(currentApp(), file);
  if (schema === jsonDefaults.diagnosticsOptions.schemas?.[0]?.schema) return;
  const schemas = schema ? [{ uri: 'patchbay:/schema', fileMatch: ['*.json'], schema }] : [];
  jsonDefaults.setDiagnosticsOptions({ validate: false, enableSchemaRequest: false, schemas });
}

// Markers come from our checker alone, so that the editor and the Problems panel never disagree.
jsonDefaults.setModeConfiguration({
  tokens: true,
  completionItems: true,
  hovers: true,
  foldingRanges: true,
  documentSymbols: true,
});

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
        title: translate(label),
        kind: 'quickfix',
        command: { id: APPLY_FIX, title: label, arguments: [fix] },
      })),
    );
    return { actions, dispose() {} };
  },
});
