import { positionAt } from '../document';
import type { CodeRoute } from '../snapshot';
import type { Outline } from './outline';
import { is } from './tokens';
import { type Argument, argumentsOf, type Expression, type Message, type Parameter, type Text, Values } from './values';

/** A message and its addressee. While any part is a parameter, it describes a helper function and not yet a route. */
interface Send {
  message: Message;
  to: Text;
  /** Where the addressee is written. */
  at: Expression;
}

export const SET_DESTINATION = /\bset_?dests?\b/i;

const MOST_HELPER_LEVELS = 5;
const MOST_SENDS = 2000;

/** Finds each `set_dests`, then works outwards through the helpers around it to the calls that give the names. */
export function findRoutes(sources: Outline[]): CodeRoute[] {
  const values = new Values(sources);
  const calls = indexCalls(sources);
  let sends = [...calls]
    .filter(([name]) => SET_DESTINATION.test(name))
    .flatMap(([, sites]) => sites.flatMap(({ source, open }) => sendsAt(values, source, open)));
  const routes = new Map<string, CodeRoute>();
  for (let level = 0; level <= MOST_HELPER_LEVELS; level++) {
    const outer: Send[] = [];
    for (const send of sends) {
      const { message, to, at } = send;
      const parameter = [to, 'of' in message ? message : message.name].find((part) => typeof part !== 'string');
      if (parameter) {
        for (const { source, open } of calls.get(parameter.of.name) ?? []) {
          if (outer.length < MOST_SENDS) outer.push(...bind(values, send, argumentsOf(source, open)));
        }
      } else if (
        typeof to === 'string' &&
        to &&
        'kind' in message &&
        typeof message.name === 'string' &&
        message.name
      ) {
        const { kind, name } = message;
        const position = positionAt(at.source, at.source.tokens[at.start]?.offset ?? 0);
        const key = `${to} ${kind} ${name}`;
        if (!routes.has(key)) routes.set(key, { to, kind, name, file: at.source.file, ...position });
      }
    }
    sends = outer;
  }
  return [...routes.values()];
}

function indexCalls(sources: Outline[]): Map<string, { source: Outline; open: number }[]> {
  const calls = new Map<string, { source: Outline; open: number }[]>();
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
  const messages = values.messages({ source, start: end - 1, end });
  const given = argumentsOf(source, open);
  // Before `set_dests`, the parts of one address were the arguments themselves.
  const spelledOut = /dest$/i.test(tokens[open - 1]?.text ?? '') && given.length >= 3;
  const addressees = spelledOut ? addresseeIn(values, given) : given.flatMap((item) => addresseesIn(values, item));
  return addressees.flatMap((at) => values.texts(at).flatMap((to) => messages.map((message) => ({ message, to, at }))));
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

/** None when the address is in another app or graph. */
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

/** A helper's send as one of its calls fills it in. */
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
  const whole = 'of' in message ? argumentFor(message) : undefined;
  const messages: Message[] =
    'of' in message ? (whole ? values.messages(whole) : []) : texts(message.name).map((name) => ({ ...message, name }));
  const writtenAt = typeof to === 'string' ? at : (argumentFor(to) ?? at);
  return texts(to).flatMap((addressee) => messages.map((bound) => ({ message: bound, to: addressee, at: writtenAt })));
}
