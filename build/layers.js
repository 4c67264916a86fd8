// The layers, as dependency-cruiser's configuration. docs/architecture.md says what each folder holds.

/** A folder imports only from the rows below it, and never from its neighbours in a row. */
const LAYERS = {
  shared: [
    ['contract'],
    ['ten-log'],
    ['trials', 'recording'],
    ['diagnosis'],
    ['trace'],
    ['conversation', 'edit', 'drawing'],
    ['check', 'audio'],
    ['format'],
    ['graph'],
    ['model'],
  ],
  electron: [
    ['cli'],
    ['http', 'desktop'],
    ['backend'],
    ['trials', 'launch'],
    ['readiness'],
    ['runner'],
    ['hosts'],
    ['workspace'],
    ['platform'],
  ],
  renderer: [['app'], ['features/[^/]+'], ['canvas', 'forms'], ['core'], ['ui']],
};

function rulesOf([top, rows]) {
  const inRows = (some) => some.flat().map((folder) => `^${top}/${folder}/`);
  const downOnly = rows.map((row, index) => ({
    name: 'imports-only-from-below',
    from: { path: `^(${top}/(?:${row.join('|')})/)` },
    to: { path: `^${top}/`, pathNot: ['^$1', ...inRows(rows.slice(index + 1))] },
  }));
  const others = Object.keys(LAYERS).filter((other) => other !== top && other !== 'shared');
  return [
    ...downOnly,
    { name: 'folder-is-in-the-table', from: { path: `^${top}/`, pathNot: inRows(rows) }, to: {} },
    { name: 'folder-is-in-the-table', from: { path: `^${top}/`, pathNot: inRows(rows), orphan: true }, to: {} },
    { name: 'meet-only-in-shared', from: { path: `^${top}/` }, to: { path: `^(?:${others.join('|')})/` } },
  ];
}

const PRODUCT_LEAVES_TESTS_ALONE = {
  name: 'product-imports-no-test-code',
  from: { pathNot: ['\\.test\\.tsx?$', '/fixtures/', '^(?:test|e2e)/'] },
  to: { path: ['^(?:test|e2e)/', '\\.test\\.tsx?$'] },
};

export default {
  forbidden: [...Object.entries(LAYERS).flatMap(rulesOf), PRODUCT_LEAVES_TESTS_ALONE].map((rule) => ({
    ...rule,
    severity: 'error',
  })),
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
  },
};
