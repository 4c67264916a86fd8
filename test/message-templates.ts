import { globSync, readFileSync } from 'node:fs';
import { type ESTree, parseSync } from 'vite';

type Node = ESTree.Node;

/** Stands for a value in a template until the values are numbered. */
const VALUE = '\0';
const MOST_VARIANTS = 16;

function joined(parts: string[][]): string[] {
  return parts.reduce((starts, ends) =>
    starts.flatMap((start) => ends.map((end) => start + end)).slice(0, MOST_VARIANTS),
  );
}

function isText(node: Node): boolean {
  return (
    node.type === 'TemplateLiteral' || (node.type === 'Literal' && typeof node.value === 'string') || isJoinedText(node)
  );
}

function isJoinedText(node: Node): node is ESTree.BinaryExpression {
  return node.type === 'BinaryExpression' && node.operator === '+' && isText(node.left);
}

/** A diagnosis is written in both languages, as a pair. */
function isTranslated(node: Node): boolean {
  const second = node.type === 'ArrayExpression' ? node.elements[1] : undefined;
  return second?.type === 'Literal' && /\p{Script=Han}/u.test(String(second.value));
}

/** Gives each text that an expression can have. A choice between literals is spelt out, so that it can be translated. */
function variantsOf(node: Node, later: Node[]): string[] {
  if (node.type === 'Literal' && typeof node.value === 'string') return [node.value];
  if (node.type === 'ParenthesizedExpression') return variantsOf(node.expression, later);
  if (node.type === 'ConditionalExpression') {
    later.push(node.test);
    return [...new Set([...variantsOf(node.consequent, later), ...variantsOf(node.alternate, later)])];
  }
  if (node.type === 'LogicalExpression' && node.operator !== '&&') {
    return [...new Set([...variantsOf(node.left, later), ...variantsOf(node.right, later)])];
  }
  if (isJoinedText(node)) return joined([variantsOf(node.left, later), variantsOf(node.right, later)]);
  if (node.type === 'TemplateLiteral') {
    const values = node.expressions.map((expression) => variantsOf(expression, later));
    return joined(node.quasis.flatMap(({ value }, index) => [[value.cooked ?? ''], values[index] ?? ['']]));
  }
  later.push(node);
  return [VALUE];
}

/** Prose has two words side by side, or a word beside a value or a quotation. Names, paths and code have neither. */
const PROSE = [
  /(?:^|[ (])(?:[A-Za-z][a-z']*|TEN)[,.:]? (?:[a-z']{2,}|a|TEN|UTF-\d+)(?:[ ,.:;?)…]|$)/,
  /^[A-Z][a-z]+ (?:\0|")/,
  /\0"? [a-z]{2,}(?:[ .:,]|$)/,
];

/** A schema's descriptions are shown by the source editor, and in no message. */
function isSchemaDescription(node: Node): node is ESTree.CallExpression {
  return node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'about';
}

function templatesIn(file: string): string[] {
  const found: string[] = [];
  const pending: unknown[] = [parseSync(file, readFileSync(file, 'utf8')).program];
  for (const item of pending) {
    if (typeof item !== 'object' || item === null) continue;
    const node = item as Node;
    if (isText(node)) {
      const later: Node[] = [];
      const lines = variantsOf(node, later).flatMap((text) => text.split('\n'));
      found.push(...lines.filter((text) => PROSE.some((pattern) => pattern.test(text))));
      pending.push(...later);
    } else if (isSchemaDescription(node)) pending.push(node.arguments.slice(1));
    else if (node.type !== 'TSLiteralType' && !isTranslated(node)) pending.push(...Object.values(node));
  }
  return found.map((text) => {
    let count = 0;
    return text.trim().replaceAll(VALUE, () => `{${count++}}`);
  });
}

/** Finds the prose in these source files, with `{0}`, `{1}` and so on for its values, and the first file that has each. */
export function messageTemplates(include: string[], exclude: string[] = []): Map<string, string> {
  const templates = new Map<string, string>();
  for (const file of globSync(include, { exclude: ['**/*.test.ts', '**/fixtures/**', ...exclude] }).sort()) {
    for (const template of templatesIn(file)) if (!templates.has(template)) templates.set(template, file);
  }
  return templates;
}
