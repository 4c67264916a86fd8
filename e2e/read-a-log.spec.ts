import path from 'node:path';
import type { Page } from '@playwright/test';
import { traceback, WrittenLog } from '../shared/ten-log/fixtures/written-log';
import { writeFiles } from '../test/files';
import { node, nodes, wire } from './support/canvas';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { linesOf } from './support/run';

const KEY = 'zq81-planted-4471';

function drop(page: Page, name: string, text: string) {
  return page.evaluate(
    ([fileName, content]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content!], fileName!));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, text],
  );
}

test('a dropped log gives its cause, its line and its turns, and is shown on its graph', async ({ patchbay }) => {
  const good = new WrittenLog('json', 50).start().turn().turn('Thanks', 'Any time.').stop();
  const refusal = traceback('acme_llm2_python', `acme.AuthError: 401, ${KEY} is revoked`);
  const bad = new WrittenLog('json', 70)
    .start()
    .node('brain', 'INFO', `Client initialized with config: ${KEY}`)
    .turn()
    .hear('And tomorrow?')
    .node('brain', 'ERROR', `[LLM2Base] stream error (rid=1):\n${refusal}`, 'llm2.py')
    .wait(4000)
    .stop();
  const lines = [...good.lines.map((line) => `[lobby] ${line}`), ...bad.lines.map((line) => `[desk] ${line}`)];
  const line = lines.findIndex((text) => text.includes('is revoked')) + 1;

  const page = await patchbay.open();
  await expect(page.getByRole('button', { name: 'Open a log or a recording…' })).toBeVisible();
  await drop(page, 'agent.log', lines.map((text) => `agent-1  | ${text}`).join('\n'));
  const log = page.getByRole('region', { name: 'Log', exact: true });
  await expect(log.getByRole('alert').first()).toContainText(
    'desk The chain stopped at brain, whose vendor refused its key: acme.AuthError: 401, •••••••• is revoked.',
  );
  await expect(nodes(page)).toHaveCount(4);
  await expect(node(page, 'brain')).toContainText('refused its key');
  const turns = log.getByRole('listbox', { name: 'Turns' }).getByRole('option');
  await expect(turns).toHaveText([/What's the time\?510 ms/, /And tomorrow\?Silent/]);
  await shot(page, 'log');
  await expectAccessible(page);

  await log.getByRole('button', { name: `Line ${line}` }).click();
  await expect(log.locator('pre')).toContainText(/stream error.*Traceback.*is revoked/s);
  await log.getByRole('searchbox', { name: 'Search logs' }).fill('config');
  await expect(log.getByRole('listbox', { name: 'Logs' }).getByRole('option')).toHaveText([/config: ••••••••$/]);
  await expect(log).not.toContainText(KEY);
  await shot(page, 'log-line');

  await test.step('the other channel has its own conversation', async () => {
    await log.getByRole('combobox', { name: 'Channel or process' }).selectOption({ index: 0 });
    await log.getByRole('tab', { name: 'Conversation' }).click();
    await expect(linesOf(page, 'assistant')).toHaveText(['It is noon.', 'Any time.']);
  });

  await test.step('a property.json adds the nodes and wires that the log does not show', async () => {
    const graphNodes = ['ears', 'brain', 'mouth', 'boss', 'phone'].map((name) => ({
      type: 'extension',
      name,
      addon: `the_${name}`,
    }));
    const connections = [{ extension: 'phone', audio_frame: [{ name: 'pcm_frame', dest: [{ extension: 'ears' }] }] }];
    const graph = { name: 'shop', graph: { nodes: graphNodes, connections } };
    const root = writeFiles({ 'property.json': { ten: { predefined_graphs: [graph] } } });
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      log.getByRole('button', { name: 'Show on its graph…' }).click(),
    ]);
    await chooser.setFiles(path.join(root, 'property.json'));
    await expect(wire(page, 'phone', 'ears', 'pcm_frame')).toBeAttached();
    await expect(node(page, 'brain')).toContainText('the_brain');
    await shot(page, 'log-on-graph');
  });

  await drop(page, 'fine.txt', good.text);
  await expect(log.getByRole('status').first()).toHaveText('No fault found. Turns with audio: 2.');
  await expect(log.getByRole('alert')).toHaveCount(0);
});
