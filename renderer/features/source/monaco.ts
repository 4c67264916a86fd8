import * as monaco from 'monaco-editor/editor';
import 'monaco-editor/features/register.all';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import JsonWorker from 'monaco-editor/languages/features/json/json.worker?worker';
import { positionAt, type Span } from '../../../shared/model/json-text/document';
import type { Theme } from '../../core/appearance';

export { monaco };

// Both workers are bundled files of our own origin, which is all that the content security policy allows.
Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker: (_: string, label: string) => (label === 'json' ? new JsonWorker() : new EditorWorker()),
  },
});

// Monaco leaves the promises of work that it cancels unhandled, as when the editor closes.
addEventListener('unhandledrejection', (event) => {
  if (event.reason instanceof Error && event.reason.name === 'Canceled') event.preventDefault();
});

export function cssToken(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** Monaco takes six-digit colours only, and the build shortens `#ffffff`. */
function colour(name: string): string {
  return cssToken(name).replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
}

export function applyTheme(theme: Theme): void {
  const tokens = {
    'string.key.json': 'text',
    'string.value.json': 'info',
    number: 'success',
    'keyword.json': 'warning',
    delimiter: 'text-muted',
    comment: 'text-muted',
  };
  const colors = {
    'editor.background': 'bg',
    'editor.foreground': 'text',
    'editorLineNumber.foreground': 'text-muted',
    'editorLineNumber.activeForeground': 'text',
    'editor.lineHighlightBorder': 'border',
    'editorIndentGuide.background1': 'border',
    'editorWidget.background': 'bg-raised',
    'editorWidget.border': 'border-strong',
    'editorError.foreground': 'danger',
    'editorWarning.foreground': 'warning',
    'editorInfo.foreground': 'info',
    focusBorder: 'accent',
  };
  monaco.editor.defineTheme('patchbay', {
    base: theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries(tokens).map(([token, name]) => ({ token, foreground: colour(name) })),
    colors: Object.fromEntries(Object.entries(colors).map(([part, name]) => [part, colour(name)])),
  });
  monaco.editor.setTheme('patchbay');
}

export function rangeOf(source: { text: string }, { offset, length }: Span): monaco.Range {
  const start = positionAt(source, offset);
  const end = positionAt(source, offset + length);
  return new monaco.Range(start.line, start.column, end.line, end.column);
}

export function uriOf(file: string): monaco.Uri {
  return monaco.Uri.from({ scheme: 'patchbay', path: `/${encodeURIComponent(file)}` });
}

export function fileOf(model: monaco.editor.ITextModel): string {
  return decodeURIComponent(model.uri.path.slice(1));
}
