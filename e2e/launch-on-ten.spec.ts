import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { execa } from 'execa';
import { startAgentServer } from '../electron/launch/fixtures/agent-server';
import { bridgedApp, callAgent, PYTHON_IMITATION } from '../electron/launch/fixtures/bridged-app';
import { freePort, startsIn, tenAppFolder } from '../electron/launch/fixtures/ten-app-folder';
import { isAlive } from '../test/processes';
import { node, showGraph } from './support/canvas';
import { expect, expectAccessible, shot, test } from './support/patchbay';
import {
  chooseReplacement,
  expectRunning,
  linesOf,
  listenToSpeaker,
  say,
  stopRun,
  transcript,
  trustFolder,
} from './support/run';

test.skip(process.platform === 'win32', 'the imitation starts through a shell script');

async function runMenu(page: Page, item: string) {
  await page.getByRole('button', { name: 'Other ways to run' }).click();
  await page.getByRole('menuitem', { name: item }).click();
  return page.getByRole('dialog');
}

test("launch on TEN's runtime, talk to it, and swap with a rollback", async ({ patchbay }) => {
  const app = tenAppFolder({ port: await freePort(), tts: { key: '${env:SHOP_KEY}' } });
  const page = await patchbay.open(app);
  const speaker = await listenToSpeaker(page);
  await showGraph(page, 'talk');

  const dialog = await runMenu(page, "Launch on TEN's runtime");
  await expect(dialog).toContainText('Only talk starts');
  await expect(dialog).toContainText('tts needs SHOP_KEY, which is not set.');
  await shot(page, 'launch');
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Set SHOP_KEY' }).click();
  await page.getByLabel('Value, saved in .env').fill('planted-key-12345');
  await page.keyboard.press('Enter');
  await dialog.getByRole('button', { name: 'Launch', exact: true }).click();
  await trustFolder(page);
  await expectRunning(page);
  await expect(node(page, 'tts')).toHaveAttribute('data-state', 'running');

  await say(page, 'Hi');
  await expect(linesOf(page, 'assistant')).toHaveText(['This is first_tts.']);
  await expect.poll(() => speaker.secondsAt(24_000)).toBeGreaterThan(0);

  const replace = await chooseReplacement(page, 'tts', 'absent_tts');
  await expect(replace).toContainText('The agent restarts');
  await replace.getByRole('button', { name: 'Restart and swap' }).click();
  await expect(transcript(page)).toContainText('The previous graph runs again');

  await page.getByRole('tab', { name: 'Logs' }).click();
  await expect(page.getByRole('tabpanel', { name: 'Logs' })).toContainText('api key');
  await expect(page.locator('body')).not.toContainText('planted-key-12345');
  await stopRun(page);
  expect(startsIn(app).flatMap(({ pids }) => pids.filter(isAlive))).toEqual([]);
  expect(readFileSync(path.join(app, 'property.json'), 'utf8')).not.toContain('"addon": "absent_tts"');
});

test('run a script with live output, and start a graph on an agent server', async ({ patchbay }) => {
  const app = tenAppFolder();
  const server = await startAgentServer(app);
  try {
    const page = await patchbay.open(app);
    const scripts = (await runMenu(page, 'Scripts')).filter({ hasText: 'tman install' });
    await expect(scripts).toContainText('tman is not on the PATH. Get it');
    await scripts.getByRole('button', { name: 'Run greet' }).click();
    await page.getByRole('button', { name: /^Trust/ }).click();
    await expect(scripts.getByRole('log')).toHaveText('hello there');
    await expect(scripts).toContainText('greet exited with code 0.');
    await scripts.getByRole('button', { name: 'Run wait' }).click();
    await expect(scripts.getByRole('log')).toHaveText('waiting');
    await shot(page, 'scripts');
    await scripts.getByRole('button', { name: 'Stop' }).click();
    await expect(scripts).toContainText('wait was ended by SIGTERM.');
    await page.keyboard.press('Escape');

    const dialog = await runMenu(page, 'agent server');
    await dialog.getByLabel('Server URL').fill(server.url);
    await dialog.getByRole('button', { name: 'Connect' }).click();
    await dialog.getByRole('combobox').selectOption('talk');
    await dialog.getByLabel('Property overrides').fill('{"tts": {"params": {"voice": "b"}}}');
    await shot(page, 'server');
    await expectAccessible(page);
    await dialog.getByRole('button', { name: 'Start' }).click();
    await expectRunning(page);
    expect(startsIn(app)[0].text).toContain('"voice":"b"');
    await stopRun(page);
    expect(server.workers.size).toBe(0);
  } finally {
    await server.close();
  }
});

test('add the bridge, join an agent that was started by hand, swap its voice, and leave it talking', async ({
  patchbay,
}) => {
  const { root, port } = await bridgedApp();
  const propertyText = () => readFileSync(path.join(root, 'property.json'), 'utf8');
  const written = propertyText();
  const page = await patchbay.open(root);
  const launch = await runMenu(page, "Launch on TEN's runtime");
  await launch.getByLabel('Use stand-ins').click();
  await trustFolder(page);
  await expect(launch).toContainText('Stand-ins for: agora_rtc');
  await shot(page, 'launch-bridge');
  await page.keyboard.press('Escape');

  const dialog = await runMenu(page, 'Attach to a running agent');
  await dialog.getByLabel('The agent runs').selectOption('other');
  const address = `127.0.0.1:${await freePort()}`;
  await dialog.getByLabel('Where it finds Patchbay').fill(address);
  await expect(dialog.locator('ins').filter({ hasText: address })).toBeVisible();
  expect(propertyText()).toBe(written);
  await shot(page, 'add-bridge');
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Add and save' }).click();
  await expect(dialog).toContainText('Waiting for an agent');

  const agent = execa('python3', ['-B', PYTHON_IMITATION], { cwd: root, reject: false });
  try {
    const join = dialog.getByRole('button', { name: `Join pid-${agent.pid}` });
    await expect(join).toBeVisible();
    await shot(page, 'channels');
    await join.click();
    await expect(page.getByTestId('run-state')).toHaveText('Attached');
    const client = await callAgent(port);
    client.say('one');
    await expect(linesOf(page, 'assistant')).toHaveText(['Yes, I am here now.']);

    const replace = await chooseReplacement(page, 'tts', 'espeak_tts');
    await replace.getByRole('button', { name: 'Swap', exact: true }).click();
    await expect(transcript(page)).toContainText('espeak_tts');
    await expect(node(page, 'tts')).toContainText('espeak_tts');
    client.say('two');
    await expect.poll(() => client.rates.at(-1)).toBe(22_050);
    await page.getByTestId('dock').getByRole('tab', { name: 'Messages' }).click();
    await expect(page.getByTestId('dock').getByRole('tabpanel', { name: 'Messages' })).toContainText('tts_text_input');
    await shot(page, 'attached');

    await page.getByRole('button', { name: 'Leave' }).click();
    await page.getByRole('button', { name: 'Leave anyway' }).click();
    await expect(
      (await runMenu(page, 'Attach to a running agent')).getByRole('button', { name: /^Join/ }),
    ).toBeVisible();
    client.say('three');
    await expect.poll(() => client.rates.at(-1)).toBe(16_000);
    client.close();
  } finally {
    agent.kill();
    await agent;
  }
  await dialog.getByRole('button', { name: 'Remove the bridge' }).click();
  await dialog.getByRole('button', { name: 'Remove and save' }).click();
  await expect.poll(propertyText).toBe(written);
});
