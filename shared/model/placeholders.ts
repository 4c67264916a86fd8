import { UserError } from './errors';
import { forEachLeaf, formatPath, getOwn, isJsonObject, type Json, type JsonObject, type JsonPath } from './json';
import type { Variables } from './variables';

export interface Placeholder {
  variable: string;
  /** This is what follows the `|`. It may be the empty string. */
  fallback?: string;
}

/** TEN takes any such string for a placeholder, even one that it then fails to resolve. */
export function looksLikePlaceholder(value: Json | undefined): value is string {
  return typeof value === 'string' && value.startsWith('${') && value.endsWith('}');
}

/** TEN leaves `${name}` as it is, and gives up on every placeholder that comes after it. */
export function lacksScope(value: Json | undefined): boolean {
  return looksLikePlaceholder(value) && !value.includes(':');
}

/** TEN aborts on `${scope:name}` with any scope but `env`. */
export function hasUnknownScope(value: Json | undefined): boolean {
  return looksLikePlaceholder(value) && !lacksScope(value) && !parsePlaceholder(value);
}

/** Gives the place of the first such placeholder that TEN gets as far as. */
export function unknownScopeIn(root: Json): JsonPath | undefined {
  const stops: { path: JsonPath; fatal: boolean }[] = [];
  forEachLeaf(root, (value, path) => {
    if (lacksScope(value) || hasUnknownScope(value)) stops.push({ path: [...path], fatal: hasUnknownScope(value) });
  });
  return stops[0]?.fatal ? stops[0].path : undefined;
}

/** Only a whole string counts: `key-${env:X}` is plain text to TEN. */
export function parsePlaceholder(value: Json | undefined): Placeholder | undefined {
  if (!looksLikePlaceholder(value) || !value.startsWith('${env:')) return undefined;
  const content = value.slice('${env:'.length, -1).replace(/\\([\s\S]?)/g, '$1');
  const bar = content.indexOf('|');
  return bar < 0 ? { variable: content } : { variable: content.slice(0, bar), fallback: content.slice(bar + 1) };
}

export function formatPlaceholder({ variable, fallback }: Placeholder): string {
  return `\${env:${variable}${fallback === undefined ? '' : `|${fallback.replaceAll('\\', '\\\\')}`}}`;
}

export function findPlaceholders(root: Json | undefined): (Placeholder & { path: JsonPath })[] {
  const found: (Placeholder & { path: JsonPath })[] = [];
  forEachLeaf(root, (value, path) => {
    const placeholder = parsePlaceholder(value);
    if (placeholder) found.push({ ...placeholder, path: [...path] });
  });
  return found;
}

/**
 * Replaces each placeholder with its variable's value, which is always a string, up to the first that lacks a scope.
 * A variable with neither value nor default is a `UserError`, unless `whenUnset` supplies something.
 */
export function resolvePlaceholders(
  property: JsonObject,
  variables: Variables,
  whenUnset: (variable: string, path: JsonPath) => string = refuseUnset,
): JsonObject {
  let givenUp = false;
  const resolveObject = (object: JsonObject, path: JsonPath): JsonObject =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, resolve(value, [...path, key])]));
  const resolve = (value: Json, path: JsonPath): Json => {
    if (Array.isArray(value)) return value.map((item, index) => resolve(item, [...path, index]));
    if (isJsonObject(value)) return resolveObject(value, path);
    givenUp ||= lacksScope(value);
    const placeholder = parsePlaceholder(value);
    if (!placeholder || givenUp) return value;
    return getOwn(variables, placeholder.variable) ?? placeholder.fallback ?? whenUnset(placeholder.variable, path);
  };
  return resolveObject(property, []);
}

function refuseUnset(variable: string, path: JsonPath): never {
  throw new UserError(`${formatPath(path)} needs the variable ${variable}. Set it in the environment or in .env.`);
}
