import type { ExtensionNode } from '../model/app';
import { forEachLeaf, type JsonObject, type JsonPath, valueAt } from '../model/json';
import { parsePlaceholder } from '../model/placeholders';
import { isSecretKey, isSecretPath } from '../model/secrets';
import type { AppSnapshot } from '../model/snapshot';

export interface BlankKey {
  path: JsonPath;
  /** The variable is absent where the blank is written in the setting itself. */
  variable?: string;
}

const SPEECH_ROLES = ['asr', 'llm', 'tts', 'realtime'];
const LOCAL_ADDRESS = /\/\/(?:localhost|127\.|0\.0\.0\.0|\[::1\]|host\.docker\.internal)/;

/**
 * Finds the keys that someone has left blank on a speech or model node, though their settings have a default or are
 * plain text. Such keys are often optional, so a node that has another key or a server on this machine has none.
 */
export function blankKeys(
  node: ExtensionNode,
  settings: JsonObject,
  { blankVariables = [] }: AppSnapshot,
  variables: ReadonlySet<string>,
): BlankKey[] {
  if (!SPEECH_ROLES.includes(node.role)) return [];
  const blank: BlankKey[] = [];
  let excused = false;
  forEachLeaf(settings, (value, path) => {
    if (typeof value !== 'string') return;
    excused ||= LOCAL_ADDRESS.test(value);
    const placeholder = parsePlaceholder(value);
    if (!isSecretPath(path) && !isSecretKey(placeholder?.variable ?? '')) return;
    if (!placeholder) {
      if (value.trim()) excused = true;
      else if (valueAt(node.property, path) !== undefined) blank.push({ path: [...path] });
      return;
    }
    const { variable, fallback } = placeholder;
    // A key without a default has its own rules, and one report for the node is enough.
    if (fallback === undefined) excused = true;
    else if (blankVariables.includes(variable)) blank.push({ path: [...path], variable });
    else excused ||= variables.has(variable) || fallback.trim() !== '';
  });
  return excused ? [] : blank;
}
