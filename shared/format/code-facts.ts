import { PROPERTY } from '../model/file-key';
import type { CodeAddress, CodeFacts, FileKey } from '../model/snapshot';
import { outline } from './code/outline';
import { findRoutes, SAMPLE_HELPER, SET_DESTINATION } from './code/routes';
import { type Language, tokenize } from './code/tokens';

/** TEN's own `ten_env.send_cmd(cmd)` is called on an object, and names nobody. */
const HELPER_CALL = new RegExp(String.raw`(?<!\.)${SAMPLE_HELPER.source}\(`, 'i');

const DEFAULTS_PATH = /(?:^|[/\\])property\.json`?$/;

function languageOf(file: FileKey): Language | undefined {
  if (file.endsWith('.py')) return 'python';
  if (file.endsWith('.go')) return 'go';
  return /\.[cm]?[jt]s$/.test(file) ? 'script' : undefined;
}

/** Gathers what one addon's Python, TypeScript, JavaScript or Go files tell by being read. Nothing is run. */
export function readCodeFacts(sources: { file: FileKey; text: string }[]): CodeFacts {
  const known = sources.flatMap(({ file, text }) => {
    const language = languageOf(file);
    return language ? { file, text, language } : [];
  });
  // Few addons address anyone, and the others need no closer look.
  const addresses = known.some(({ text }) => SET_DESTINATION.test(text) || HELPER_CALL.test(text));
  return {
    ...(addresses
      ? findRoutes(known.map(({ file, text, language }) => outline(file, text, language)))
      : { routes: [] }),
    baseClasses: [...new Set(known.flatMap(({ text, language }) => baseClassesIn(text, language)))],
    ...(known.some(({ text, language }) => language === 'script' && namesDefaults(text)) && { loadsDefaults: true }),
  };
}

/** Every place at which the code names a node, whether or not the message is known. */
export function addressesIn(code: CodeFacts | undefined): (CodeAddress & { name?: string })[] {
  return [...(code?.routes ?? []), ...(code?.otherAddressees ?? [])];
}

/** A comment that speaks of the file does not count. */
function namesDefaults(text: string): boolean {
  return text.includes(PROPERTY) && tokenize(text, 'script').some((token) => DEFAULTS_PATH.test(token.text));
}

function baseClassesIn(text: string, language: Language): string[] {
  const pattern =
    language === 'python'
      ? /^[ \t]*class[ \t]+\w+[ \t]*\(([^()]{1,500})\)/gm
      : /^[ \t]*(?:(?:export|default|abstract) )*class\s+\w+(?:<[^>]{1,200}>)?\s+extends\s+([\w.]+)/gm;
  return Array.from(text.matchAll(pattern), ([, list = '']) => list.replace(/#.*|\[[^\]]*\]/g, '').split(','))
    .flat()
    .flatMap((base) => /^\s*(?:\w+\.)*(\w+)\s*$/.exec(base)?.[1] ?? []);
}
