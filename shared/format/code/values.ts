import type { MessageKind } from '../../model/api';
import { getOwn } from '../../model/json';
import type { FunctionOutline, Outline } from './outline';
import { is, itemsInside, type Range, type Token } from './tokens';

/** A stretch of code in one of an addon's files. */
export interface Expression extends Range {
  source: Outline;
}

/** A value that the callers of a function supply. */
export interface Parameter {
  of: FunctionOutline;
  source: Outline;
  index: number;
}

export type Text = string | Parameter;
/** `made` is the token of the call that creates the message, where the addon has one. */
export type Message = { kind: MessageKind; name: Text; made?: Token } | Parameter;

const MOST_HOPS = 6;
const MOST_VALUES = 32;

const CREATORS: Record<string, MessageKind> = {
  Cmd: 'cmd',
  Data: 'data',
  AudioFrame: 'audio_frame',
  VideoFrame: 'video_frame',
};

/** Follows names to the string or the message that they stand for, as far as reading can tell. */
export class Values {
  constructor(private readonly sources: Outline[]) {}

  /**
   * Finds what a plain or dotted name was last given. There is nothing if the expression is no name, or its value may
   * vary.
   */
  follow({ source, start, end }: Expression): Expression | Parameter | undefined {
    const tokens = source.tokens.slice(start, Math.min(end, start + 12));
    if (!tokens.every((token, i) => (i % 2 === 0 ? token.kind === 'word' : is(token, '.')))) return undefined;
    const words = tokens.filter(({ kind }) => kind === 'word').map(({ text }) => text);
    if (words.length > 2 && words.at(-1) === 'value') words.pop();
    const name = words.at(-1) ?? '';
    const scope = source.scopes[start];
    if (words.length === 1 && scope) {
      const local = source.assignments
        .get(name)
        ?.findLast(({ at, value, within, member }) => within === scope && !member && at < start && value.end <= start);
      if (local) return { source, ...local.value };
      const index = scope.parameters.findIndex((parameter) => parameter.name === name);
      if (index >= 0) return { of: scope, source, index };
    }
    const member = words.length === 2 && ['self', 'this'].includes(words[0] ?? '');
    // `self.config.target` is a setting, so its default proves nothing.
    if (words.length > 1 && !member && !/^[A-Z]/.test(name) && !/^[A-Z]/.test(words[0] ?? '')) return undefined;
    for (const candidates of [[source], member ? [] : this.sources]) {
      const found = candidates.flatMap((other) =>
        (other.assignments.get(name) ?? [])
          .filter((assignment) => !assignment.within || (member && assignment.member))
          .map(({ value }) => ({ source: other, ...value })),
      );
      if (found.length > 0) return found.length === 1 ? found[0] : undefined;
    }
    return undefined;
  }

  /** An expression has several values when it is a list, as a loop variable's is. */
  texts(expression: Expression, hops = 0): Text[] {
    const { source } = expression;
    const { tokens } = source;
    let { start, end } = expression;
    if (is(tokens[start], '&')) start++;
    if (is(tokens[end - 2], 'as') && end - 2 > start) end -= 2;
    const first = tokens[start];
    if (!first || hops > MOST_HOPS) return [];
    if (first.kind === 'string') return end === start + 1 ? [first.text] : [];
    const open = this.wrapperAt(source, start);
    if (open !== undefined) {
      return itemsInside(tokens, open)
        .slice(0, MOST_VALUES)
        .flatMap((item) => this.texts({ source, ...item }, hops + 2))
        .slice(0, MOST_VALUES);
    }
    const next = this.follow({ source, start, end });
    return !next ? [] : 'of' in next ? [next] : this.texts(next, hops + 1);
  }

  /** Finds the bracket of a list, of Go's `[]string{…}`, or of its `ten.Ptr(…)`. */
  private wrapperAt({ tokens }: Outline, start: number): number | undefined {
    if (is(tokens[start], '[') && is(tokens[start + 2], 'string')) return start + 3;
    if (is(tokens[start], '[', '(')) return start;
    const callee = is(tokens[start + 1], '.') ? start + 2 : start;
    return /ptr$/i.test(tokens[callee]?.text ?? '') && is(tokens[callee + 1], '(') ? callee + 1 : undefined;
  }

  messages(expression: Expression, hops = 0): Message[] {
    const { source, start, end } = expression;
    const { tokens } = source;
    for (let at = start; at < Math.min(end, start + 8); at++) {
      if (!is(tokens[at + 1], '(')) continue;
      const callee = tokens[at]?.text ?? '';
      const type = /^create$/i.test(callee) ? tokens[at - 2]?.text : /^New(\w+)$/.exec(callee)?.[1];
      const kind = getOwn(CREATORS, type ?? '');
      const [argument] = argumentsOf(source, at + 1);
      return kind && argument ? this.texts(argument).map((name) => ({ kind, name, made: tokens[at] })) : [];
    }
    const next = hops < MOST_HOPS ? this.follow(expression) : undefined;
    return !next ? [] : 'of' in next ? [next] : this.messages(next, hops + 1);
  }
}

export type Argument = Expression & { keyword?: string };

/** Lists the items in a bracket. `name=value` and `name: value` give their keyword. */
export function argumentsOf(source: Outline, open: number): Argument[] {
  const { tokens } = source;
  return itemsInside(tokens, open).map(({ start, end }) =>
    is(tokens[start + 1], '=', ':') && start + 2 < end
      ? { source, start: start + 2, end, keyword: tokens[start]?.text }
      : { source, start, end },
  );
}
