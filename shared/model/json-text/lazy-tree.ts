import type { Node, NodeType } from 'jsonc-parser';
import { MAX_NESTING } from '../limits';

const [QUOTE, BACKSLASH, COMMA, COLON, SPACE] = [0x22, 0x5c, 0x2c, 0x3a, 0x20];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/**
 * This tells of each object or list, in the order in which they open, where it ends, and which one opens next after
 * that.
 */
export interface Brackets {
  text: string;
  ends: number[];
  next: number[];
}

function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
  }
  return text.length;
}

/** Gives nothing if the brackets nest too deep. The result means something only if the text is strict JSON. */
export function matchBrackets(text: string): Brackets | undefined {
  const brackets: Brackets = { text, ends: [], next: [] };
  const { ends, next } = brackets;
  const open: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= SPACE) continue;
    if (code === QUOTE) at = endOfString(text, at) - 1;
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (open.push(ends.length) > MAX_NESTING) return undefined;
      ends.push(0);
      next.push(0);
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      const closed = open.pop() ?? 0;
      ends[closed] = at + 1;
      next[closed] = ends.length;
    }
  }
  return brackets;
}

/** Tells where the next key, value or closing bracket is. */
function nextToken(text: string, from: number): number {
  let at = from;
  for (let code = text.charCodeAt(at); code <= SPACE || code === COMMA || code === COLON; )
    code = text.charCodeAt(++at);
  return at;
}

const BARE_VALUE = /[^\s,\]}]+/y;

function leafAt(text: string, offset: number, parent?: Node): Node {
  BARE_VALUE.lastIndex = offset;
  const source =
    text[offset] === '"' ? text.slice(offset, endOfString(text, offset)) : (BARE_VALUE.exec(text)?.[0] ?? '');
  const value = JSON.parse(source);
  return { type: value === null ? 'null' : (typeof value as NodeType), offset, length: source.length, value, parent };
}

class Container implements Node {
  readonly type: 'object' | 'array';
  readonly length: number;
  private read?: Node[];

  constructor(
    private readonly brackets: Brackets,
    private readonly index: number,
    readonly offset: number,
    readonly parent?: Node,
  ) {
    this.type = brackets.text[offset] === '{' ? 'object' : 'array';
    this.length = (brackets.ends[index] ?? 0) - offset;
  }

  get children(): Node[] {
    this.read ??= this.readChildren();
    return this.read;
  }

  private readChildren(): Node[] {
    const { brackets } = this;
    const { text } = brackets;
    let [inner, at] = [this.index + 1, nextToken(text, this.offset + 1)];
    const take = (parent: Node): Node => {
      const node = nodeAt(brackets, inner, at, parent);
      if (node instanceof Container) inner = brackets.next[inner] ?? 0;
      at = nextToken(text, node.offset + node.length);
      return node;
    };
    const takeMember = (): Node => {
      const member = { type: 'property' as const, offset: at, length: 0, parent: this, children: [] as Node[] };
      const [key, value] = [take(member), take(member)];
      member.children = [key, value];
      member.length = value.offset + value.length - key.offset;
      return member;
    };
    const children: Node[] = [];
    while (at < this.offset + this.length - 1) children.push(this.type === 'array' ? take(this) : takeMember());
    return children;
  }
}

function nodeAt(brackets: Brackets, index: number, offset: number, parent?: Node): Node {
  const first = brackets.text[offset];
  return first === '{' || first === '['
    ? new Container(brackets, index, offset, parent)
    : leafAt(brackets.text, offset, parent);
}

/**
 * The tree that jsonc-parser gives for strict JSON, but each object or list is read only when its children are asked
 * for. An edit or a problem needs a few paths of a file, not all of it.
 */
export function lazyTree(brackets: Brackets): Node {
  return nodeAt(brackets, 0, nextToken(brackets.text, 0));
}
