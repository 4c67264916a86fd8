import type { App } from '../model/app';
import { forEachLeaf, type JsonObject } from '../model/json';
import { parsePlaceholder } from '../model/placeholders';
import type { RunEvent } from '../model/run-events';
import { isSecretKey, SECRET_MASK } from '../model/secrets';
import { SecretValues } from './secret-values';

type Variables = Readonly<Record<string, string | undefined>>;

/** The one step that everything from a run passes before it is shown, stored or exported. */
export interface Redactor {
  text(text: string): string;
  /** A copy of any plain data, such as a payload, a node's settings or a trial's results. Bytes pass as they are. */
  value<Value>(value: Value): Value;
  event(event: RunEvent): RunEvent;
  /** Takes in the secrets of settings that the app's files do not hold, and of variables that have changed since. */
  learn(settings: JsonObject, variables?: Variables): void;
}

const DEEPEST = 200;
/** `api_key='…'`, `"token": "…"`, `?key=…` and `Authorization: Bearer …`. The lookahead lets a value hold further pairs. */
const NAMED_VALUE =
  /(?<![\w-])([\w-]{2,64})\\?["']?[ \t]{0,4}([:=])[ \t]{0,4}(?:b?(\\?["']))?((?:Bearer|Basic|Token) )?(?=[^\s"'])/g;
const BARE_VALUE = /[^\s"'&,;)}\]\\]+/y;
const URL_PASSWORD = /(:\/\/[^\s/:@]{0,200}:)([^\s/@]{1,200})@/g;
const BEARER = /\bBearer [\w.~+/=-]{16,}/g;

/** The values that a text itself names as secret, as `[start, end]`. */
function* namedSecrets(text: string): Generator<[number, number]> {
  let done = 0;
  for (const { 0: lead, 1: key = '', 2: sign, 3: quoteMark, 4: scheme, index } of text.matchAll(NAMED_VALUE)) {
    const start = index + lead.length;
    if (start < done || !isSecretKey(key)) continue;
    BARE_VALUE.lastIndex = start;
    const closing = quoteMark ? text.indexOf(quoteMark, start) : -1;
    const value = closing >= 0 ? text.slice(start, closing) : (BARE_VALUE.exec(text)?.[0] ?? '');
    // "Invalid API key: please check" is prose, and `api_key=None` is the very thing that explains a failure.
    const prose = !quoteMark && !scheme && sign === ':' && !(value.length >= 8 && /\d|^\S{20}/.test(value));
    if (value && !prose && !/^(None|null|undefined|true|false)$|^\$\{env:/i.test(value)) {
      done = start + value.length;
      yield [start, done];
    }
  }
}

function maskNamed(text: string): string {
  let result = '';
  let done = 0;
  for (const [start, end] of namedSecrets(text)) {
    result += text.slice(done, start) + SECRET_MASK;
    done = end;
  }
  return (result + text.slice(done))
    .replace(URL_PASSWORD, `$1${SECRET_MASK}@`)
    .replace(BEARER, `Bearer ${SECRET_MASK}`);
}

export function createRedactor(app: App, firstVariables: Variables): Redactor {
  const secrets = new SecretValues();
  let variables = firstVariables;

  function learnValue(value: string | undefined, secret: boolean): void {
    if (!value) return;
    if (secret) secrets.add(value);
    // A URL may carry a key, and a service account's JSON holds one that is logged by itself.
    for (const [start, end] of namedSecrets(value)) secrets.add(value.slice(start, end));
    for (const { 2: password = '' } of value.matchAll(URL_PASSWORD)) secrets.add(password);
  }

  function learnVariables(): void {
    // The shell's PWD is a folder, which tracebacks are full of.
    for (const [name, value] of Object.entries(variables))
      if (name !== 'PWD' && isSecretKey(name)) learnValue(value, true);
  }

  function learnSettings(settings: JsonObject): void {
    forEachLeaf(settings, (value, path) => {
      if (typeof value !== 'string' && typeof value !== 'number') return;
      const secret = path.some((step) => typeof step === 'string' && isSecretKey(step));
      const placeholder = parsePlaceholder(value);
      const values = placeholder ? [variables[placeholder.variable], placeholder.fallback] : [String(value)];
      for (const each of values) if (typeof each === 'string') learnValue(each, secret);
    });
  }

  function text(raw: string): string {
    // Known values go first: masking by name may take only a part of one, and the rest would then not be known.
    const known = secrets.replace(raw, SECRET_MASK);
    return /[:=]|Bearer/.test(known) ? maskNamed(known) : known;
  }

  function walk(value: unknown, secret: boolean, depth: number): unknown {
    if (typeof value === 'string') {
      const placeholder = secret ? parsePlaceholder(value) : undefined;
      return secret && value !== '' && !(placeholder && !placeholder.fallback) ? SECRET_MASK : text(value);
    }
    if (typeof value === 'number') return secret ? SECRET_MASK : value;
    if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
    if (depth > DEEPEST) return '…';
    if (Array.isArray(value)) return value.map((item) => walk(item, secret, depth + 1));
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [text(key), walk(item, secret || isSecretKey(key), depth + 1)]),
    );
  }

  function value<Value>(raw: Value): Value {
    return walk(raw, false, 0) as Value;
  }

  learnVariables();
  for (const addon of app.addons.values()) learnSettings(addon.defaults);
  for (const graph of app.graphs) for (const node of graph.flat.nodes) learnSettings(node.property);

  return {
    text,
    value,
    event: (event) => redactEvent(event, text, value),
    learn(settings, changed) {
      variables = changed ?? variables;
      if (changed) learnVariables();
      learnSettings(settings);
    },
  };
}

/** Only what an extension wrote is touched, so a key that happens to equal a node's name cannot garble the routing. */
function redactEvent(event: RunEvent, text: Redactor['text'], value: Redactor['value']): RunEvent {
  const only = <Event>(source: Event, ...fields: (keyof Event)[]): Event => {
    const copy = { ...source };
    for (const field of fields) if (source[field] !== undefined) copy[field] = value(source[field]);
    return copy;
  };
  switch (event.type) {
    case 'message':
      return only(event, 'name', 'property', 'converted', 'dropped');
    case 'log':
      return only(event, 'text', 'category');
    case 'transcript':
      return { ...event, text: text(event.text) };
    case 'node':
    case 'swap':
      return only(event, 'error');
    case 'turn':
      return event.phase === 'end' ? only(event, 'detail') : event;
    case 'run':
      return event.state === 'failed' ? only(event, 'error') : event;
    case 'speaker':
      return event;
  }
}
