import fc from 'fast-check';
import { type Node, parseTree } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { lazyTree, matchBrackets } from './lazy-tree';

function outline({ type, offset, length, value, parent, children }: Node): unknown {
  return { type, offset, length, value, parent: [parent?.type, parent?.offset], children: children?.map(outline) };
}

function expectSameTree(text: string) {
  expect(outline(lazyTree(matchBrackets(text)!))).toEqual(outline(parseTree(text)!));
}

test.each([' 1.0 ', '{"a":1,"a":[ ],"\\\\":{ },"]\\"":"}"}', '\r\n[[[]],[1e3,-0.5,true,null],{"b" :\t"\\u0041"}]\n'])(
  'the lazy tree of %j is the one that jsonc-parser builds',
  expectSameTree,
);

test('so is that of any JSON, however it is laid out', () => {
  const layout = fc.constantFrom('', '  ', '\t', '\r\n');
  fc.assert(
    fc.property(fc.jsonValue(), layout, (value, indent) => expectSameTree(JSON.stringify(value, null, indent))),
    { seed: 5, numRuns: 500 },
  );
});
