import { expect, test, vi } from 'vitest';
import { CASES, ENDINGS } from '../../test/ten/behaviour/cases';
import { writeCase } from '../../test/ten/behaviour/write-case';
import { runApp } from './fixtures/test-agent';

test.each(Object.entries(CASES))("as on TEN's runtime: %s", async (_name, each) => {
  const { app, seenByAll, expected } = writeCase(each);
  const { seen } = await runApp(app);
  const failures = () => seen({ type: 'node', state: 'failed' }).map(({ error }) => error);
  await vi.waitUntil(() => failures().length > 0 || seenByAll().length === expected.length, { timeout: 100_000 });
  expect({ failures: failures(), steps: seenByAll() }).toEqual({ failures: [], steps: expected });
});

test('where TEN would end the app, that node alone fails and says so', async () => {
  const nodes = { ...ENDINGS, null_setting: { property: { deep: [null] } }, bystander: { steps: '1 → 1' } };
  const { app, seen } = writeCase({ nodes });
  const { until } = await runApp(app);
  const failed = await until({ type: 'node', state: 'failed' }, Object.keys(nodes).length - 1);
  expect(Object.fromEntries(failed.map(({ name, error }) => [name, error.message]))).toEqual({
    ...Object.fromEntries(
      Object.keys(ENDINGS).map((name) => [name, expect.stringMatching(/\. TEN would end the app here\.$/)]),
    ),
    null_setting: 'deep[0] is null. TEN would refuse property.json, and start no graph.',
  });
  await until({ type: 'node', name: 'bystander', state: 'running' });
  expect(seen('bystander')).toEqual(['1 → 1']);
});
