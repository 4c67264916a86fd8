import { RE2JS } from 're2js';
import type { GraphNode } from '../model/app';
import { isJsonObject, type Json } from '../model/json';

type Predicate = (node: GraphNode) => boolean;

/** A malformed filter, an unknown field and a pattern that does not compile all match nothing, as in TEN. */
export function compileFilter(filter: Json | undefined): Predicate {
  if (!isJsonObject(filter)) return () => false;
  if (Array.isArray(filter.and)) {
    const parts = filter.and.map(compileFilter);
    return (node) => parts.every((part) => part(node));
  }
  if (Array.isArray(filter.or)) {
    const parts = filter.or.map(compileFilter);
    return (node) => parts.some((part) => part(node));
  }
  const { field, operator, value } = filter;
  if (typeof value !== 'string') return () => false;
  const test = operator === 'regex' ? compilePattern(value) : (text: string) => operator === 'exact' && text === value;
  return (node) => {
    const text = fieldOf(node, field);
    return text !== undefined && test(text);
  };
}

function fieldOf(node: GraphNode, field: Json | undefined): string | undefined {
  if (field === 'name' || field === 'type') return node[field];
  return node.type === 'extension' && (field === 'addon' || field === 'app') ? node[field] : undefined;
}

/** RE2 has the syntax of Rust's engine, and like it never backtracks, so no pattern can hang a reading. */
function compilePattern(pattern: string): (text: string) => boolean {
  try {
    const compiled = RE2JS.compile(pattern);
    return (text) => compiled.matcher(text).find();
  } catch {
    return () => false;
  }
}
