import { expect, test } from 'vitest';
import { checkApp } from '../check/check-app';
import { BROKEN } from '../check/fixtures/broken-apps';
import { makeApp } from '../format/fixtures/make-app';
import { readApp } from '../format/read-app';
import { applyChanges } from './apply';
import { planEdit } from './plan-edit';

const offered = Object.entries(BROKEN).flatMap(([rule, [files]]) => {
  const app = makeApp(files);
  const fixes = checkApp(app).find((problem) => problem.rule === rule)?.fixes ?? [];
  return fixes.map((fix) => ({ rule, app, ...fix }));
});

test.each(offered)('$rule is mended by $label', ({ rule, app, edit }) => {
  const mended = checkApp(readApp(applyChanges(app.snapshot, planEdit(app, edit).changes)));
  expect(mended.filter((item) => item.rule === rule || item.severity === 'error')).toEqual([]);
});
