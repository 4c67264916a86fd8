import { getOwn, type JsonObject, type JsonPath } from '../../../shared/model/json';
import { findPlaceholders } from '../../../shared/model/placeholders';
import { isSecretKey } from '../../../shared/model/secrets';
import type { Variables } from '../../../shared/model/variables';

/** A variable that a node's settings read, and that gives them nothing to work with. */
export interface EmptyVariable {
  variable: string;
  path: JsonPath;
  secret: boolean;
  /** An `unset` one ends TEN at start-up. The others are keys that are blank, by their value or by their default. */
  why: 'unset' | 'blank' | 'blank-default';
}

/** A blank value counts only for a key, since a blank proxy or address often means "none". */
export function emptyVariables(settings: JsonObject, variables: Variables): EmptyVariable[] {
  const found = new Map<string, EmptyVariable>();
  for (const { variable, fallback, path } of findPlaceholders(settings)) {
    const value = getOwn(variables, variable) ?? fallback;
    const secret = isSecretKey(variable) || path.some((step) => typeof step === 'string' && isSecretKey(step));
    if (value !== undefined && (!secret || /[^\s|]/.test(value))) continue;
    const why = value === undefined ? 'unset' : fallback === undefined ? 'blank' : 'blank-default';
    if ((found.get(variable)?.why ?? 'blank-default') === 'blank-default')
      found.set(variable, { variable, path, secret, why });
  }
  return [...found.values()];
}

/** The value parses as what the name suggests. A host under `.invalid` never resolves, so nothing is sent to it. */
function dummyValue(variable: string): string {
  // Telephone companies' clients refuse an account id of another shape before they make any call.
  if (/AUTH_ID$/i.test(variable)) return 'MAPATCHBAYDUMMY'.padEnd(20, '0');
  if (/ACCOUNT_SID$/i.test(variable)) return 'ACpatchbaydummy'.padEnd(34, '0');
  if (/(^|_)(PORT|DIMS?|DIMENSIONS|SIZE|COUNT|RATE|TIMEOUT|SECONDS|MS|LIMIT|MAX|MIN)$/i.test(variable)) return '1';
  if (/(^|_)(USE|ENABLED?|DEBUG)(_|$)/i.test(variable)) return 'false';
  if (/(URL|URI|ENDPOINT|BASE)$/i.test(variable)) return 'http://patchbay-dummy.invalid';
  return /(HOST|DOMAIN)$/i.test(variable) ? 'patchbay-dummy.invalid' : 'patchbay-dummy';
}

/** A dummy value for each variable without which these settings cannot be used. */
export function dummyVariables(settings: JsonObject, variables: Variables): Record<string, string> {
  const needed = emptyVariables(settings, variables).filter(({ why }) => why !== 'blank-default');
  return Object.fromEntries(needed.map(({ variable }) => [variable, dummyValue(variable)]));
}

/** Says whether a variable that these settings read has another value now. */
export function variablesDiffer(settings: JsonObject, before: Variables, now: Variables): boolean {
  return findPlaceholders(settings).some(({ variable }) => getOwn(before, variable) !== getOwn(now, variable));
}
