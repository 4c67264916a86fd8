import { addon, node as extension, standard, wire as wired } from '../shared/format/fixtures/make-app';
import { writeFiles } from '../test/files';
import { addNode, canvas, command, drawn, dropAt, grab, node, port, reachPort, wire } from './support/canvas';
import { inspector } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';

/** Three graphs lack one key and one package, and the last has a slip. The controller addresses `tts` by name. */
function appLikeTens() {
  const entry = (name: string, property = {}) => ({
    name,
    graph: {
      nodes: [
        extension('agora_rtc', { addon: 'agora_rtc', property: { app_id: '${env:ACME_APP_ID}' } }),
        extension('main_control', { addon: 'main_python' }),
        extension('tts', { addon: 'acme_tts', property }),
      ],
      connections: [wired('tts', 'agora_rtc', 'pcm_frame', 'audio_frame')],
    },
  });
  const dependencies = [{ type: 'extension', name: 'agora_rtc', version: '0.23' }];
  return writeFiles({
    'manifest.json': { type: 'app', name: 'like_tens', version: '1.0.0', dependencies },
    'property.json': { ten: { predefined_graphs: [entry('day'), entry('dusk'), entry('night', { voise: 'alto' })] } },
    ...addon('main_python', {}, { 'addon.py': '_send_data(env, "tts_text_input", "tts")' }),
    ...addon('acme_tts', standard('tts'), { 'property.json': { voice: 'bass' } }),
  });
}

test('set-up stands apart from faults, each cause is told once, and all of it in Chinese too', async ({ patchbay }) => {
  const page = await patchbay.open(appLikeTens());
  await drawn(page);
  await page.getByRole('tab', { name: /^Problems\s*1$/ }).click();
  const rows = page.getByRole('list', { name: 'Problems' }).getByRole('listitem');
  await expect(rows).toHaveText([
    /^Other graphs/,
    /Did you mean "voice"\?.*night/,
    /^To set up/,
    /"agora_rtc" is a dependency but is not installed.*3 places$/,
    /The variable ACME_APP_ID is not set.*3 places$/,
  ]);
  await expect(node(page, 'agora_rtc')).not.toHaveAttribute('data-severity');
  await rows.last().getByRole('button', { name: '3 places' }).click();
  await expect(rows).toHaveCount(8);
  await shot(page, 'problems');
  await expectAccessible(page);

  await rows.getByRole('button', { name: /setting-misspelt/ }).click();
  await expect(node(page, 'tts')).toHaveAttribute('data-severity', 'warning');
  await expect(page.getByRole('button', { name: /^This graph and the app/ })).toBeVisible();

  await command(page, 'Language: 简体中文');
  await expect(page.getByRole('button', { name: /^警告 “tts”的“voise”.*是否应为“voice”？/ })).toBeVisible();
  await expect(page.getByText('变量 ACME_APP_ID 未设置。')).toBeVisible();
  await shot(page, 'problems-chinese');
});

test('a wire to a second voice is said to carry nothing, and Replace is offered', async ({ patchbay }) => {
  const page = await patchbay.open(appLikeTens());
  await drawn(page);
  const spare = await addNode(page, 'espeak_tts');
  const question = page.getByRole('dialog', { name: 'This wire would carry nothing' });
  await grab(page, await reachPort(page, spare, 'in', 'tts_text_input'));
  await port(page, 'main_control', 'out', 'tts_text_input').hover();
  await expect(canvas(page).getByRole('status')).toContainText('to "tts" by name');
  await shot(page, 'bypass-in-hand');
  await dropAt(page, port(page, 'main_control', 'out', 'tts_text_input'));
  await expect(question.getByRole('button', { name: 'Replace tts…' })).toBeFocused();
  await shot(page, 'bypass');
  await question.getByRole('button', { name: 'Connect anyway' }).click();
  await expect(wire(page, 'main_control', spare, 'tts_text_input')).toHaveAttribute('data-severity', 'warning');
  await shot(page, 'bypass-made');

  await inspector(page).getByRole('button', { name: 'Replace tts…' }).click();
  await page.getByRole('dialog', { name: 'Replace tts' }).getByRole('button', { name: 'Replace', exact: true }).click();
  await expect(node(page, 'tts')).toContainText('espeak_tts');
  await page.getByRole('button', { name: `Remove ${spare}` }).click();
  await expect(node(page, spare)).toBeHidden();
});
