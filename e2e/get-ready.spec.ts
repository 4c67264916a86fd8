import { readFileSync } from 'node:fs';
import path from 'node:path';
import { toolsPython } from '../build/python-tools';
import { localPackageIndex, NO_PYTHON_SETTINGS, pythonAddonFiles, writeAiBase, writePythonApp } from '../test/python';
import { selectNode } from './support/canvas';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import { trustFolder } from './support/run';

test('the checklist says what each node lacks, and its remedies get the graph running', async ({ patchbay }) => {
  const voice = pythonAddonFiles('house_voice', {
    head: 'import tiny\nfrom ten_ai_base.voice import AsyncVoiceExtension',
    parent: 'AsyncVoiceExtension',
    body: `
    async def on_start(self, ten_env):
        key, _ = await ten_env.get_property_string("key")
        ten_env.log_info(f"tiny {tiny.VERSION} and {len(key)} letters")`,
    files: { 'requirements.txt': 'tiny==1.0', 'property.json': { key: '${env:HOUSE_VOICE_KEY}' } },
  });
  const app = writePythonApp(
    { ...voice, '.env': '' },
    {
      agora_rtc: { addon: 'agora_rtc' },
      voice: { addon: 'house_voice' },
      weather: { addon: 'weather_tool' },
    },
  );
  const page = await patchbay.open(app, { env: { ...NO_PYTHON_SETTINGS, ...localPackageIndex('tiny==1.0') } });
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await trustFolder(page);

  const checklist = page.getByRole('dialog', { name: 'Get ready to run' });
  const row = (name: string) => checklist.getByRole('listitem', { name });
  const run = checklist.getByRole('button', { name: 'Run', exact: true });
  await expect(row('agora_rtc')).toContainText('Your microphone and speaker');
  await expect(row('weather')).toContainText('no addon named weather_tool');
  await expect(row('voice')).toContainText(/Not ready.*ten_ai_base.*tiny/);
  await expect(run).toBeDisabled();
  await expectAccessible(page);
  await shot(page, 'checklist');

  await checklist.getByRole('button', { name: 'Choose its folder' }).click();
  const picker = page.getByRole('dialog', { name: 'Choose the ten_ai_base folder' });
  await picker.getByRole('textbox').fill(writeAiBase('0.7.1'));
  await picker.getByRole('button', { name: /^Choose/ }).click();
  await expect(row('voice')).not.toContainText('ten_ai_base');

  await checklist.getByRole('button', { name: 'Install packages' }).click();
  await expect(checklist.getByRole('log')).toContainText('Installing tiny for house_voice');
  await shot(page, 'checklist-installing');
  await row('voice').getByLabel('HOUSE_VOICE_KEY', { exact: true }).fill('twelve-chars');
  await page.keyboard.press('Enter');
  await expect(row('voice').getByText('Ready', { exact: true })).toBeVisible({ timeout: 120_000 });
  expect(readFileSync(path.join(app, '.env'), 'utf8')).toBe('HOUSE_VOICE_KEY=twelve-chars\n');

  await expect(run).toBeDisabled();
  await checklist.getByLabel('Use a stand-in for weather').check();
  await run.click();
  await page.getByRole('tab', { name: 'Logs' }).click();
  await expect(page.getByText('tiny 1.0 and 12 letters')).toBeVisible();
});

test("a node's button runs its addon's own tests", async ({ patchbay }) => {
  const files = { 'tests/test_sums.py': 'def test_right(): assert 1 + 1 == 2\ndef test_wrong(): assert 1 + 1 == 3' };
  const app = writePythonApp(pythonAddonFiles('sums', { files }), { adder: { addon: 'sums' } });
  const page = await patchbay.open(app, { env: { PATCHBAY_PYTHON: await toolsPython() } });
  await selectNode(page, 'adder');
  await page.getByRole('button', { name: 'Run tests' }).click();
  await trustFolder(page);

  const dialog = page.getByRole('dialog', { name: 'Tests of sums' });
  await expect(dialog.getByRole('alert')).toContainText('Failed: 1 failed, 1 passed');
  await expect(dialog.getByRole('log')).toContainText('assert (1 + 1) == 3');
  await expectAccessible(page);
  await shot(page, 'addon-tests');
});
