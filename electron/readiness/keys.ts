import type { Lack } from '../../shared/contract/readiness';
import type { Addon, App, Role } from '../../shared/model/app';
import { forEachLeaf, formatPath, getOwn, type JsonObject } from '../../shared/model/json';
import { parsePlaceholder } from '../../shared/model/placeholders';
import { isSecretKey, isSecretPath } from '../../shared/model/secrets';
import type { Variables } from '../../shared/model/variables';
import { emptyVariables } from '../runner/nodes/variables';
import { outsideCalls } from './outside-calls';

/** Without its key such a node leaves the agent silent, while a tool usually just offers nothing. */
const SPEECH_ROLES: Role[] = ['asr', 'llm', 'tts', 'realtime'];
/** People write these where a real key is to go. */
const NOT_A_KEY = /^\W*$|^<.*>$|^(your|my)[-_ ]|[-_ ]here$|^(x+|todo|changeme)$/i;

/** Says whether the settings have a place for a key, and whether any such place is filled. */
function keysIn(settings: JsonObject, variables: Variables): 'no-place' | 'empty' | 'filled' {
  const filled: boolean[] = [];
  forEachLeaf(settings, (value, path) => {
    const { variable = '', fallback = '' } = parsePlaceholder(value) ?? {};
    if (typeof value !== 'string' || !(isSecretPath(path) || isSecretKey(variable))) return;
    filled.push(!NOT_A_KEY.test(variable ? (getOwn(variables, variable) ?? fallback) : value));
  });
  return filled.length === 0 ? 'no-place' : filled.includes(true) ? 'filled' : 'empty';
}

/** Says whether the addon goes to a service that wants a key, and has been given none. */
export function isWithoutKey(app: App, addon: Addon, settings: JsonObject, variables: Variables): boolean {
  const keys = keysIn(settings, variables);
  if (keys === 'filled' || addon.origin === 'bundled') return false;
  const { hosts, clients, local, demandsKey } = outsideCalls(app, addon, settings, variables);
  if (keys === 'no-place') return SPEECH_ROLES.includes(addon.role) && !local && (hosts.length > 0 || demandsKey);
  // Where there is no code to read, a place for a key is taken to mean that one is needed.
  const unread = addon.code.baseClasses.length === 0;
  return demandsKey || (!local && (unread || hosts.length + clients.length > 0));
}

/** The variables that these settings lack. One with a blank default counts only where the addon cannot do without a key. */
export function variableLacks(
  app: App,
  addon: Addon,
  settings: JsonObject,
  variables: Variables,
): Extract<Lack, { what: 'variable' }>[] {
  const empty = emptyVariables(settings, variables);
  const needsKey =
    empty.some(({ why }) => why === 'blank-default') &&
    SPEECH_ROLES.includes(addon.role) &&
    isWithoutKey(app, addon, settings, variables);
  return empty
    .filter(({ why }) => why !== 'blank-default' || needsKey)
    .map(({ variable, path, secret, why }) => {
      const blank = why !== 'unset' && variables[variable] !== undefined;
      const message = `${formatPath(path)} needs the variable ${variable}${blank ? ', which is blank' : ''}. Set it in the environment or in .env.`;
      return { what: 'variable', variable, secret, message };
    });
}
