import i18next from 'i18next';
import { createTranslator } from './translator';
import edits from './zh/edits.json';
import files from './zh/files.json';
import problems from './zh/problems.json';
import runs from './zh/runs.json';

let inChinese: ((text: string) => string) | undefined;

/** Gives a message of the checker or the backend, which always write English, in the window's language. */
export function translate(message: string): string {
  if (i18next.language !== 'zh') return message;
  inChinese ??= createTranslator({ ...files, ...runs, ...edits, ...problems });
  return inChinese(message);
}
