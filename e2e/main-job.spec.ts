import { copySample } from '../test/files';
import { doMainJob } from './support/main-job';
import { test } from './support/patchbay';
import { stopRun } from './support/run';

test('open an agent, wire it, run it, and swap its voice while it talks @desktop', async ({ patchbay }) => {
  const app = copySample();
  const page = await patchbay.open(app);
  await doMainJob(page, app);
  await stopRun(page);
});
