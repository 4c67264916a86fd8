import { copySample } from '../test/files';
import {
  addNode,
  canvas,
  drawn,
  dropAt,
  emptySpot,
  grab,
  node,
  nodes,
  paletteItem,
  popupsClosed,
  port,
  position,
  reachPort,
  selectWire,
  wire,
  wires,
} from './support/canvas';
import { propertyText, saveApp, savedGraph, setting, smallApp } from './support/panels';
import { expect, expectAccessible, shot, test } from './support/patchbay';

const receiverManifest = (name: string, message: string, field: string) => ({
  type: 'extension',
  name,
  version: '1.0.0',
  description: { locales: { 'en-US': { content: `Takes ${field}` } } },
  api: { data_in: [{ name: message, property: { properties: { [field]: { type: 'string' } }, required: [field] } }] },
});

function unwiredApp() {
  const nodes = Object.entries({ ear: 'acme_asr', voice: 'acme_tts', notes: 'acme_notes', diary: 'acme_diary' });
  return smallApp({
    'property.json': propertyText({ nodes: nodes.map(([name, addon]) => ({ type: 'extension', name, addon })) }),
    'ten_packages/extension/acme_notes/manifest.json': receiverManifest('acme_notes', 'line', 'words'),
    'ten_packages/extension/acme_diary/manifest.json': receiverManifest('acme_diary', 'entry', 'words'),
    'ten_packages/extension/acme_notes/README.md':
      '# Keeping notes\n\n![logo](http://127.0.0.1:9/logo.png) <img src="http://127.0.0.1:9/raw.png"> [more](javascript:void(0))',
  });
}

test('dragging wires: what fits is lit, and what does not is refused with the reason', async ({ patchbay }) => {
  const app = unwiredApp();
  const page = await patchbay.open(app);
  await drawn(page);
  const line = port(page, 'ear', 'out', 'line');

  await grab(page, line);
  await expect(port(page, 'notes', 'in', 'line')).toHaveAttribute('data-offer', 'fits');
  await expect(port(page, 'voice', 'in', 'line')).toHaveAttribute('data-offer', 'misfit');
  await port(page, 'voice', 'in', 'line').hover();
  await expect(canvas(page).getByRole('status')).toContainText(/does not fit voice\.\s+"text" is not sent/);
  await page.mouse.up();
  await expect(page.getByRole('alert')).toContainText(/"text" is not sent/);
  await expect(wires(page)).toHaveCount(0);
  await page.getByRole('button', { name: 'Connect anyway' }).click();
  await expect(wire(page, 'ear', 'voice', 'line')).toHaveAttribute('data-severity', 'error');
  await shot(page, 'misfit');

  await grab(page, line);
  await dropAt(page, port(page, 'notes', 'in', 'line'));
  await expect(wire(page, 'ear', 'notes', 'line')).toBeAttached();

  await grab(page, line);
  await dropAt(page, port(page, 'diary', 'in', 'entry'));
  await expect(page.getByRole('alert').filter({ hasText: 'takes entry, not line' })).toBeVisible();
  await page.getByRole('button', { name: 'Rename on the way' }).click();
  await expect(wire(page, 'ear', 'diary', 'line')).toBeAttached();
  await expect(node(page, 'diary').locator('[data-port]')).toHaveText(['entry']);

  await grab(page, line);
  await dropAt(page, await emptySpot(page));
  await expect(page.getByRole('dialog', { name: 'Addons that receive line' }).getByRole('option')).toHaveText([
    /^acme_notes/,
  ]);
  await page.keyboard.press('Enter');
  await expect(wire(page, 'ear', 'acme_notes', 'line')).toBeAttached();
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(nodes(page)).toHaveCount(4);

  await page.keyboard.press('f');
  await selectWire(page, 'ear', 'voice', 'line');
  await page.keyboard.press('Delete');
  await expect(wires(page)).toHaveCount(2);
  await saveApp(page);
  expect(savedGraph(app).connections[0].data[0].dest).toMatchObject([
    { extension: 'notes' },
    { extension: 'diary', msg_conversion: { rules: [{ path: 'ten.name', value: 'entry' }] } },
  ]);

  const palette = page.getByRole('region', { name: 'Palette' });
  await palette.getByRole('searchbox').fill('takes words');
  await expect(palette.getByRole('listitem')).toHaveText(['acme_diary', 'acme_notes']);
  await paletteItem(page, 'acme_notes').click();
  const details = page.getByRole('dialog', { name: 'acme_notes' });
  await expect(details).toContainText('Takes words');
  await expect(details.getByRole('heading', { name: 'Keeping notes' })).toBeVisible();
  await expect(details.locator('img, a')).toHaveCount(0);
  await expectAccessible(page);
  await details.getByRole('button', { name: 'Add to graph' }).click();
  await expect(node(page, 'acme_notes')).toBeVisible();
});

test('dropping an addon or a node on a node offers to replace it', async ({ patchbay }) => {
  const page = await patchbay.open(copySample());
  await drawn(page);
  await expect(page.getByRole('list', { name: 'Text to speech' }).getByRole('listitem')).toHaveText([
    'espeak_tts',
    'flite_tts',
    'piper_tts',
  ]);
  await grab(page, paletteItem(page, 'espeak_tts'));
  await dropAt(page, node(page, 'tts'));
  const offer = page.getByRole('dialog', { name: 'Replace tts' });
  await expect(offer.getByRole('option', { name: /^espeak_tts/ })).toHaveAttribute('aria-selected', 'true');
  await page.keyboard.press('Escape');

  const spare = await addNode(page, 'espeak_tts');
  const before = await position(page, spare);
  await grab(page, node(page, spare).locator('.card-icon'));
  await dropAt(page, node(page, 'tts'));
  await offer.getByRole('button', { name: 'Replace', exact: true }).click();
  await expect(node(page, 'tts')).toContainText('espeak_tts');
  expect(await position(page, spare)).toBe(before);

  // A wire can also be drawn backwards, from a folded input.
  await grab(page, await reachPort(page, spare, 'in', 'tts_text_input'));
  await shot(page, 'wiring');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await grab(page, port(page, spare, 'in', 'tts_text_input'));
  await dropAt(page, port(page, 'main_control', 'out', 'tts_text_input'));
  await expect(wire(page, 'main_control', spare, 'tts_text_input')).toBeAttached();
});

test('building and wiring with the keyboard alone @desktop', async ({ patchbay }) => {
  const app = unwiredApp();
  const page = await patchbay.open(app);
  await drawn(page);
  const { keyboard } = page;
  const selected = page.locator('[data-node].selected');
  const enter = async (dialog: string, text: string) => {
    await expect(page.getByRole('dialog', { name: dialog }).locator('input')).toBeFocused();
    await keyboard.type(text);
    await keyboard.press('Enter');
  };
  const nextPartIsCanvas = async () => {
    await keyboard.press('F6');
    return canvas(page).evaluate((element) => element === document.activeElement);
  };
  await expect.poll(nextPartIsCanvas, { intervals: [0] }).toBe(true);

  await keyboard.press('Tab');
  await enter('Add a node', 'acme_diary');
  await expect(selected).toHaveAttribute('data-node', 'acme_diary');
  await keyboard.press('F2');
  await enter('Rename', 'journal');
  await expect(selected).toHaveAttribute('data-node', 'journal');
  await expect(canvas(page)).toBeFocused();
  await keyboard.press('c');
  await enter('which message', 'heartbeat');
  await enter('journal sends heartbeat', 'notes');
  await expect(wire(page, 'journal', 'notes', 'heartbeat')).toHaveAttribute('data-kind', 'cmd');

  await expect(canvas(page)).toBeFocused();
  const before = await position(page, 'journal');
  await keyboard.press('ControlOrMeta+ArrowDown');
  await expect.poll(() => position(page, 'journal')).not.toBe(before);

  await keyboard.press('Enter');
  await expect(setting(page, 'Node name')).toBeFocused();
  await keyboard.press('End');
  await keyboard.press('Backspace');
  await expect(setting(page, 'Node name')).toHaveValue('journa');
  await expect(nodes(page)).toHaveCount(5);
  await keyboard.type('l');
  await keyboard.press('Shift+F6');
  await expect(canvas(page)).toBeFocused();

  await keyboard.press('w');
  await enter('Select a wire', 'heartbeat');
  await expect(canvas(page)).toBeFocused();
  await keyboard.press('Backspace');
  await expect(wires(page)).toHaveCount(0);
  await keyboard.press('ArrowRight');
  await expect(selected).toHaveCount(1);
  await keyboard.press('Shift+F10');
  await expect(page.getByRole('menuitem', { name: 'Duplicate' })).toBeVisible();
  await keyboard.press('Escape');
  await popupsClosed(page);
  await keyboard.press('ControlOrMeta+S');
  await expect.poll(() => savedGraph(app).nodes.at(-1).name).toBe('journal');
});
