import { visit } from 'jsonc-parser';
import { valueAt } from '../model/json';
import { parseDocument } from '../model/json-text/document';
import { maskSecrets } from '../model/secrets';
import type { Redactor } from './redact';

/** Masks the secrets in the text of a JSON file, those in comments included. Every line keeps its number. */
export function redactFile(text: string, redactor: Pick<Redactor, 'text'>): string {
  const { value = null } = parseDocument(text);
  const masked = maskSecrets(value);
  let result = '';
  let done = 0;
  visit(text, {
    onLiteralValue(_literal, offset, length, _line, _column, pathOf) {
      const path = pathOf();
      const shown = valueAt(masked, path);
      if (typeof shown !== 'string' || shown === valueAt(value, path)) return;
      result += text.slice(done, offset) + JSON.stringify(shown);
      done = offset + length;
    },
  });
  return (result + text.slice(done)).split('\n').map(redactor.text).join('\n');
}
