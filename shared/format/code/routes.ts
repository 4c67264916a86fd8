import { positionAt } from '../../model/json-text/document';
import type { CodeAddress, CodeFacts, CodeRoute } from '../../model/snapshot';
import type { Outline } from './outline';
import { is, type Token } from './tokens';
import { type Argument, argumentsOf, type Expression, type Message, type Parameter, type Text, Values } from './values';

/** A message and its addressee. While any part is a parameter, it describes a helper function and not yet a route. */
interface Send {
  /** The message is absent when reading cannot tell which it is. */
  message?: Message;
  /** It is `UNADDRESSED` when the message may go by the graph's wires, or reading cannot tell where. */
  to: Text;
  /** The addressee is written here. */
  at: Expression;
}

export const SET_DESTINATION = /\bset_?dests?\b/i;

/** The helpers of TEN's sample controllers, which take the environment, the message's name and the addressee. */
export const SAMPLE_HELPER = /\b_?send_?(cmd|data)(?:_?ex)?\b/i;

const UNADDRESSED = '';

const MOST_HELPER_LEVELS = 5;
const MOST_SENDS = 2000;

/** Finds each `set_dests`, then works outwards through the helpers around it to the calls that give the names. */
export function findRoutes(sources: Outline[]): Omit<CodeFacts, 'baseClasses'> {
  const values = new Values(sources);
  const calls = indexCalls(sources);
  const sends = [...calls]
    .filter(([name]) => SET_DESTINATION.test(name))
    .flatMap(([, sites]) => sites.flatMap(({ source, open }) => sendsAt(values, source, open)));
  const defined = new Set(sources.flatMap(({ signatures, scopes }) => [...signatures].map((at) => scopes[at]?.name)));
  for (const [name, sites] of calls) {
    const kind = SAMPLE_HELPER.exec(name)?.[1]?.toLowerCase();
    if ((kind !== 'cmd' && kind !== 'data') || defined.has(name)) continue;
    for (const { source, open } of sites)
      if (!is(source.tokens[open - 2], '.')) sends.push(...sendsThroughImport(values, kind, argumentsOf(source, open)));
  }
  const traced = throughHelpers(values, calls, sends);
  const routes = new Map<string, CodeRoute>();
  const addressees = new Map<string, CodeAddress>();
  const unaddressed = new Set<string>();
  for (const { message, to, at } of [
    ...traced,
    ...throughHelpers(values, calls, neverAddressed(values, calls, traced)),
  ]) {
    if (typeof to !== 'string') continue;
    const address = (): CodeAddress => ({
      to,
      file: at.source.file,
      ...positionAt(at.source, at.source.tokens[at.start]?.offset ?? 0),
    });
    if (to !== UNADDRESSED && !addressees.has(to)) addressees.set(to, address());
    if (!message || 'of' in message || typeof message.name !== 'string' || !message.name) continue;
    const { kind, name } = message;
    const key = `${to} ${kind} ${name}`;
    if (to === UNADDRESSED) unaddressed.add(`${kind} ${name}`);
    else if (!routes.has(key)) routes.set(key, { ...address(), kind, name });
  }
  for (const route of routes.values()) {
    addressees.delete(route.to);
    if (unaddressed.has(`${route.kind} ${route.name}`)) route.alsoUnaddressed = true;
  }
  return { routes: [...routes.values()], ...(addressees.size > 0 && { otherAddressees: [...addressees.values()] }) };
}

type Calls = Map<string, { source: Outline; open: number }[]>;

/** Gives these sends, and then those of the helpers among them as each call fills them in. */
function throughHelpers(values: Values, calls: Calls, innermost: Send[]): Send[] {
  const levels = [innermost];
  while (levels.length <= MOST_HELPER_LEVELS) {
    const outer: Send[] = [];
    for (const send of levels.at(-1) ?? []) {
      const { message, to } = send;
      const parts = [to, message && ('of' in message ? message : message.name)];
      const parameter = parts.find((part) => typeof part === 'object');
      for (const { source, open } of (parameter && calls.get(parameter.of.name)) ?? []) {
        if (outer.length < MOST_SENDS) outer.push(...bind(values, send, argumentsOf(source, open)));
      }
    }
    levels.push(outer);
  }
  return levels.flat();
}

/** Finds the messages that are created and never reach a `set_dests`. */
function neverAddressed(values: Values, calls: Calls, traced: Send[]): Send[] {
  const addressed = new Set(traced.map(({ message }) => madeAt(message)));
  return [...calls]
    .filter(([name]) => /^(?:[cC]reate|New\w+)$/.test(name))
    .flatMap(([, sites]) => sites.filter(({ source, open }) => !addressed.has(source.tokens[open - 1])))
    .flatMap(({ source, open }) => {
      const at = { source, start: open - 1, end: open + 1 };
      return values.messages(at).map((message) => ({ message, to: UNADDRESSED, at }));
    });
}

function madeAt(message: Message | undefined): Token | undefined {
  return message && 'kind' in message ? message.made : undefined;
}

function indentOf({ text }: Outline, { offset }: Token): number {
  return text.slice(text.lastIndexOf('\n', offset) + 1, offset + 1).search(/\S/);
}

function indexCalls(sources: Outline[]): Calls {
  const calls: Calls = new Map();
  for (const source of sources) {
    for (const [at, token] of source.tokens.entries()) {
      if (token.kind !== 'word' || !is(source.tokens[at + 1], '(') || source.signatures.has(at + 1)) continue;
      const sites = calls.get(token.text) ?? [];
      sites.push({ source, open: at + 1 });
      calls.set(token.text, sites);
    }
  }
  return calls;
}

function sendsAt(values: Values, source: Outline, open: number): Send[] {
  const { tokens } = source;
  if (!is(tokens[open - 2], '.')) return [];
  const end = is(tokens[open - 3], '?', '!') ? open - 3 : open - 2;
  const subject = { source, start: end - 1, end };
  const messages = values.messages(subject);
  const given = argumentsOf(source, open);
  // Before `set_dests`, the parts of one address were the arguments themselves.
  const spelledOut = /dest$/i.test(tokens[open - 1]?.text ?? '') && given.length >= 3;
  const addressees = spelledOut ? addresseeIn(values, given) : given.flatMap((item) => addresseesIn(values, item));
  const sends = addressees.flatMap((at) => sendsOf(messages, values.texts(at), at));
  // A call that is indented below the message's creation may be skipped. In a helper, its arguments decide that.
  const made = madeAt(messages[0]);
  const nested = made !== undefined && indentOf(source, tokens[open] as Token) > indentOf(source, made);
  const skippable = sends.every(({ to }) => nested && typeof to === 'string');
  return skippable ? [...sends, ...sendsOf(messages, [], subject)] : sends;
}

function sendsOf(messages: Message[], addressees: Text[], at: Expression): Send[] {
  return (addressees.length > 0 ? addressees : [UNADDRESSED]).flatMap((to) =>
    messages.length > 0 ? messages.map((message) => ({ message, to, at })) : { to, at },
  );
}

/** This covers a helper whose body lies outside the addon. */
function sendsThroughImport(values: Values, kind: 'cmd' | 'data', [, name, to]: Argument[]): Send[] {
  if (!name) return [];
  const addressed = to && (!to.keyword || /^dest/.test(to.keyword));
  return sendsOf(
    values.texts(name).map((text) => ({ kind, name: text })),
    addressed ? values.texts(to) : [],
    to ?? name,
  );
}

/** Looks through lists and variables for addresses: `Loc(…)`, `Loc{…}` or `{ extensionName }`. */
function addresseesIn(values: Values, expression: Expression, hops = 0): Expression[] {
  if (hops > 5) return [];
  const named = values.follow(expression);
  if (named) return 'of' in named ? [] : addresseesIn(values, named, hops + 1);
  const { source, start, end } = expression;
  const found: Expression[] = [];
  for (let at = start; at < end; at = (source.tokens[at]?.close ?? at) + 1) {
    if (source.tokens[at]?.close === undefined) continue;
    const parts = argumentsOf(source, at);
    const isLoc = is(source.tokens[at - 1], 'Loc') && !is(source.tokens[at - 4], ']');
    if (isLoc || parts.some((part) => /^extension_?name$/i.test(keywordOf(part))))
      found.push(...addresseeIn(values, parts));
    else found.push(...parts.flatMap((part) => addresseesIn(values, part, hops + 1)));
  }
  return found;
}

/** Counts JavaScript's shorthand `{ extensionName }` too. */
function keywordOf({ keyword, source, start, end }: Argument): string {
  const token = source.tokens[start];
  return keyword ?? (end === start + 1 && token?.kind === 'word' ? token.text : '');
}

/** An address in another app or graph has no addressee here. */
function addresseeIn(values: Values, parts: Argument[]): Expression[] {
  const named = (pattern: RegExp): Argument | undefined => parts.find((part) => pattern.test(keywordOf(part)));
  const positional = parts.length >= 3 ? parts.filter(({ keyword }) => !keyword) : [];
  const elsewhere = [named(/^app_?(uri)?$/i) ?? positional[0], named(/^graph_?(id|name)?$/i) ?? positional[1]].some(
    (part) => {
      if (!part || is(part.source.tokens[part.start], 'None', 'undefined', 'null', 'nil')) return false;
      return !values.texts(part).some((text) => text === '' || text === 'localhost');
    },
  );
  const extension = named(/^extension(_?name)?$/i) ?? positional.slice(2).at(-1);
  return extension && !elsewhere ? [extension] : [];
}

/** Gives a helper's send as one of its calls fills it in. */
function bind(values: Values, { message, to, at }: Send, given: Argument[]): Send[] {
  const argumentFor = ({ of, source, index }: Parameter): Expression | undefined => {
    const { name, fallback } = of.parameters[index] ?? {};
    const positional = given[index]?.keyword ? undefined : given[index];
    return given.find(({ keyword }) => keyword === name) ?? positional ?? (fallback && { source, ...fallback });
  };
  const texts = (text: Text): Text[] => {
    if (typeof text === 'string') return [text];
    const argument = argumentFor(text);
    return argument ? values.texts(argument) : [];
  };
  const messages = (): Message[] => {
    if (!message) return [];
    if (!('of' in message)) return texts(message.name).map((name) => ({ ...message, name }));
    const whole = argumentFor(message);
    return whole ? values.messages(whole) : [];
  };
  return sendsOf(messages(), texts(to), typeof to === 'string' ? at : (argumentFor(to) ?? at));
}
