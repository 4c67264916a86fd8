import type { App } from '../model/app';
import type { JsonObject, JsonPath } from '../model/json';
import { parsePlaceholder } from '../model/placeholders';
import type { RunEvent } from '../model/run-events';
import { isSecretValue, type Secrecy, secrecyOf } from '../model/secret-names';
import { maskSpans, SECRET_MASK, secretSpans } from '../model/secret-text';
import { type DataKind, mapLeaves } from '../model/secrets';
import type { Variables } from '../model/variables';
import { SecretValues } from './secret-values';
import { StreamedSecrets } from './streamed-secrets';

/** Everything from an app or a run passes this one step before it is shown, stored or exported. */
export interface Redactor {
  text(text: string): string;
  /** Masks only the known secrets. It suits Patchbay's own sentences, in which a name like `api_key:` precedes no value. */
  known(text: string): string;
  /** Copies any plain data, such as a payload or a trial's results. Bytes pass as they are. */
  value<Value>(value: Value): Value;
  settings(settings: JsonObject): JsonObject;
  /** Call it once for each event and in their order, because a secret may be spread over several. */
  event(event: RunEvent): RunEvent;
  /** Takes in the secrets of settings that the app's files do not hold, and of variables that have changed since. */
  learn(settings: JsonObject, variables?: Variables): void;
}

/** A local server takes any key, so people write a word such as `ollama` or `EMPTY`, which may also be said. */
const ORDINARY_WORD =
  /^(?:[A-Za-z][a-z]{0,8}|[A-Z]{1,9}|placeholder|not?[-_ ](?:needed|required|used|set|key)|lm-studio)$/;
/** An example file fills a password with such a word, and logs are full of them. */
const STOCK_PASSWORD = /^(?:password|secret|changeme|example|default)$/i;

type Copy = <Value>(value: Value, field: string) => Value;

export function createRedactor(app: App, firstVariables: Variables): Redactor {
  const secrets = new SecretValues();
  const streamed = new StreamedSecrets(secrets);
  let variables = firstVariables;

  function learnValue(value: string | undefined, secrecy: Secrecy | undefined, name: string): void {
    if (!value) return;
    // A password or a secret may really be a word.
    const isStandIn = (/pass|pwd|secret/i.test(name) ? STOCK_PASSWORD : ORDINARY_WORD).test(value);
    if (isSecretValue(value, secrecy) && !isStandIn) secrets.add(value);
    // A URL may carry a key, and a service account's JSON holds one that is logged by itself.
    for (const [start, end] of secretSpans(value)) {
      const part = value.slice(start, end);
      if (!ORDINARY_WORD.test(part) || value[end] === '@') secrets.add(part);
    }
  }

  function learnVariables(): void {
    for (const [name, value] of Object.entries(variables)) {
      // The shell's PWD is a folder, which tracebacks are full of.
      const secrecy = name === 'PWD' ? undefined : secrecyOf(name);
      if (secrecy) learnValue(value, secrecy, name);
    }
  }

  function learnSettings(settings: JsonObject): void {
    function leaf(value: string | number, secrecy: Secrecy | undefined, path: JsonPath): void {
      const placeholder = parsePlaceholder(value);
      const values = placeholder ? [variables[placeholder.variable], placeholder.fallback] : [String(value)];
      for (const each of values) learnValue(each, secrecy, path.join('.'));
    }
    mapLeaves(settings, { kind: 'settings', leaf });
  }

  function known(raw: string): string {
    return secrets.replace(raw, SECRET_MASK);
  }

  function maskByName(raw: string): string {
    return maskSpans(raw, secretSpans(raw));
  }

  // Known values go first: masking by name may take only a part of one, and the rest would then not be known.
  const text = (raw: string): string => maskByName(known(raw));

  function copy<Value>(root: Value, kind: DataKind, stream?: string): Value {
    function leaf(value: string | number, secrecy: Secrecy | undefined, path: JsonPath): string | number {
      const placeholder = parsePlaceholder(value);
      if (isSecretValue(placeholder ? (placeholder.fallback ?? '') : String(value), secrecy)) return SECRET_MASK;
      if (typeof value === 'number') return secrets.has(String(value)) ? SECRET_MASK : value;
      return stream === undefined ? text(value) : maskByName(streamed.mask(`${stream} ${path.join('.')}`, value));
    }
    return mapLeaves(root, { kind, leaf, key: text }) as Value;
  }

  learnVariables();
  for (const addon of app.addons.values()) learnSettings(addon.defaults);
  // The copies of a subgraph's node share their settings.
  const properties = new Set(app.graphs.flatMap(({ flat }) => flat.nodes.map(({ property }) => property)));
  for (const property of properties) learnSettings(property);

  return {
    text,
    known,
    value: (raw) => copy(raw, 'message'),
    settings: (raw) => copy(raw, 'settings'),
    event(event) {
      const stream = streamOf(event);
      return redactEvent(event, (raw, field) => copy(raw, 'message', `${stream} ${field}`));
    },
    learn(settings, changed) {
      variables = changed ?? variables;
      if (changed) learnVariables();
      learnSettings(settings);
    },
  };
}

/** Events with the same stream may each hold a piece of one text. */
function streamOf(event: RunEvent): string {
  if (event.type === 'message') return [event.from, event.to, event.name, event.result?.of].join(' ');
  return event.type === 'log' ? `log ${event.node}` : event.type;
}

/** Only what an extension wrote is touched, so a key that happens to equal a node's name cannot garble the routing. */
function redactEvent(event: RunEvent, redact: Copy): RunEvent {
  const only = <Event>(source: Event, ...fields: (keyof Event & string)[]): Event => {
    const copy = { ...source };
    for (const field of fields) if (source[field] !== undefined) copy[field] = redact(source[field], field);
    return copy;
  };
  switch (event.type) {
    case 'message':
      return only(event, 'name', 'property', 'buffer', 'converted', 'dropped');
    case 'log':
      return only(event, 'text', 'category');
    case 'transcript':
      return only(event, 'text');
    case 'node':
      return only(event, 'error');
    case 'swap':
      return only(event, 'error', 'warning');
    case 'turn':
      return event.phase === 'end' ? only(event, 'detail', 'warning') : event;
    case 'run':
      return event.state === 'failed' ? only(event, 'error') : event;
    case 'graph':
    case 'speaker':
      return event;
  }
}
