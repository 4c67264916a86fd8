import { expect, type Locator, type Page } from '@playwright/test';

export const canvas = (page: Page) => page.getByRole('application', { name: /^(Canvas|画布)/ });
export const nodes = (page: Page) => page.locator('[data-node]');
export const node = (page: Page, name: string) => page.locator(`[data-node="${name}"]`);
export const wires = (page: Page, origin?: 'declared' | 'inferred' | 'observed') =>
  page.locator(origin ? `[data-wire][data-origin="${origin}"]` : '[data-wire]');
export const wire = (page: Page, from: string, to: string, message: string) =>
  page.locator(`[data-wire^="${from}|"][data-wire$="|${message}|${to}"]`);
export const port = (page: Page, name: string, direction: 'in' | 'out', message: string) =>
  node(page, name).locator(`[data-port^="${direction}:"][data-port$=":${message}"]`);
export const paletteItem = (page: Page, addon: string) => page.locator(`[data-addon="${addon}"]`);

/** Waits until the graph is laid out and drawn. */
export async function drawn(page: Page, graph?: string) {
  if (graph) await expect(canvas(page)).toHaveAccessibleName(`Canvas: ${graph}`);
  await expect(canvas(page)).toHaveAttribute('aria-busy', 'false');
}

export async function showGraph(page: Page, graph: string) {
  await page.getByRole('list', { name: 'Graphs' }).getByRole('button', { name: graph, exact: true }).click();
  await drawn(page, graph);
}

export async function selectNode(page: Page, name: string, options?: Parameters<Locator['click']>[0]) {
  await node(page, name).locator('.card-icon').click(options);
}

/** Right-clicks a node and chooses from its menu. */
export async function nodeMenu(page: Page, name: string, item: string | RegExp) {
  await selectNode(page, name, { button: 'right' });
  await page.getByRole('menuitem', { name: item }).click();
}

/** Clicks a wire where no other lies on top of it. */
export async function selectWire(
  page: Page,
  from: string,
  to: string,
  message: string,
  button: 'left' | 'right' = 'left',
) {
  const point = await wire(page, from, to, message).evaluate((group) => {
    const path = group.querySelector('path')!;
    for (let along = 12; along < path.getTotalLength(); along += 4) {
      const { x, y } = path.getPointAtLength(along).matrixTransform(path.getScreenCTM()!);
      const onTop = (dx: number, dy: number) => group.contains(document.elementFromPoint(x + dx, y + dy));
      if (onTop(-1, -1) && onTop(1, 1)) return { x, y };
    }
    throw new Error('The wire is covered along its whole length.');
  });
  await page.mouse.click(point.x, point.y, { button });
}

/** Types into the open list and takes the item that starts with `option`. */
export async function choose(page: Page, query: string, option: string | RegExp = query) {
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('combobox').fill(query);
  await dialog.getByRole('option', { name: option }).first().click();
}

/** Shortcuts do nothing while a dialog or a menu is open, so wait for this before pressing one. */
export async function popupsClosed(page: Page) {
  await expect(page.getByRole('dialog').or(page.getByRole('menu'))).toHaveCount(0);
}

/** Opens Search with its shortcut, and types once its field has the focus. */
export async function search(page: Page, query: string) {
  await popupsClosed(page);
  await page.keyboard.press('ControlOrMeta+K');
  await expect(page.getByRole('dialog').getByRole('combobox')).toBeFocused();
  await page.keyboard.type(query);
}

/** Runs a command by its label, through the command palette. */
export async function command(page: Page, label: string) {
  await popupsClosed(page);
  await page.keyboard.press('ControlOrMeta+Shift+P');
  await choose(page, label);
}

/** Answers a question that asks for a name. */
export async function answer(page: Page, name: string) {
  const field = page.getByRole('dialog').getByLabel('Name');
  await field.fill(name);
  await field.press('Enter');
}

/** Finds a point of the window where the canvas is bare, as far from every card as can be. */
export function emptySpot(page: Page) {
  return canvas(page).evaluate((element) => {
    const frame = element.getBoundingClientRect();
    const cards = [...element.querySelectorAll('[data-node]')].map((card) => card.getBoundingClientRect());
    let best = { x: frame.left + 120, y: frame.top + 60, room: 0 };
    for (let y = frame.top + 50; y < frame.bottom - 80; y += 20) {
      for (let x = frame.left + 100; x < frame.right - 100; x += 20) {
        const gaps = cards.map((c) => Math.max(c.left - x, x - c.right, c.top - y, y - c.bottom));
        const room = Math.min(300, ...gaps);
        if (room > best.room && document.elementFromPoint(x, y)?.matches('.react-flow__pane')) best = { x, y, room };
      }
    }
    return { x: best.x, y: best.y };
  });
}

export async function centre(target: Locator) {
  const box = (await target.boundingBox())!;
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** Presses on something and starts to drag it. */
export async function grab(page: Page, target: Locator) {
  await target.hover();
  const { x, y } = await centre(target);
  await page.mouse.down();
  await page.mouse.move(x + 8, y + 4, { steps: 2 });
}

export async function dropAt(page: Page, target: Locator | { x: number; y: number }) {
  const { x, y } = 'x' in target ? target : await centre(target);
  await page.mouse.move(x, y, { steps: 2 });
  await page.mouse.up();
}

/** Drags an addon from the palette, renames the node if `name` is given, and returns its name. */
export async function addNode(page: Page, addon: string, name?: string) {
  await drawn(page);
  const before = await nodes(page).count();
  await page.getByRole('searchbox', { name: 'Search addons' }).fill(addon);
  await grab(page, paletteItem(page, addon));
  await dropAt(page, await emptySpot(page));
  await expect(nodes(page)).toHaveCount(before + 1);
  const given = (await page.locator('[data-node].selected').getAttribute('data-node'))!;
  if (name && name !== given) await renameNode(page, given, name);
  return name ?? given;
}

export async function renameNode(page: Page, from: string, to: string) {
  await nodeMenu(page, from, 'Rename');
  await answer(page, to);
  await expect(node(page, to)).toBeVisible();
}

/** Finds a port, unfolding its card if it must. */
export async function reachPort(page: Page, name: string, direction: 'in' | 'out', message: string) {
  await expect(node(page, name)).toBeVisible();
  const found = port(page, name, direction, message);
  if ((await found.count()) === 0) await node(page, name).getByRole('button', { name: /more$/ }).click();
  return found;
}

/** Drags a wire from the sender's port to the receiver. */
export async function connect(page: Page, from: string, to: string, message: string) {
  await grab(page, await reachPort(page, from, 'out', message));
  const input = port(page, to, 'in', message);
  await dropAt(page, (await input.count()) > 0 ? input : node(page, to).locator('.card-icon'));
  await expect(wire(page, from, to, message)).toHaveAttribute('data-origin', 'declared');
}

/** Wires any message, declared or not, without dragging. */
export async function connectByName(
  page: Page,
  from: string,
  to: string,
  kind: 'Command' | 'Data' | 'Audio' | 'Video',
  message: string,
) {
  await nodeMenu(page, from, 'Connect');
  await choose(page, message, new RegExp(`^${kind} ${message} ${kind} out`));
  await expect(page.getByRole('dialog', { name: `${from} sends ${message}` })).toBeVisible();
  await choose(page, to, new RegExp(`^${to} `));
  await expect(wire(page, from, to, message)).toHaveAttribute('data-origin', 'declared');
}

/** Names each wire that runs through a card, and each pair of cards that overlap. */
export function tangles(page: Page) {
  return canvas(page).evaluate((element) => {
    const cards = [...element.querySelectorAll<HTMLElement>('[data-node]')].map((card) => ({
      name: card.dataset.node,
      box: card.getBoundingClientRect(),
    }));
    const found = new Set<string>();
    for (const [index, { name, box }] of cards.entries()) {
      for (const other of cards.slice(0, index)) {
        const { left, right, top, bottom } = other.box;
        if (box.left < right && left < box.right && box.top < bottom && top < box.bottom)
          found.add(`${name} on ${other.name}`);
      }
    }
    for (const group of element.querySelectorAll<SVGElement>('[data-wire]')) {
      const path = group.querySelector('path')!;
      const [length, toScreen] = [path.getTotalLength(), path.getScreenCTM()!];
      for (let along = 10; along < length - 10; along += 25) {
        const { x, y } = path.getPointAtLength(along).matrixTransform(toScreen);
        const over = cards.find(({ box }) => x > box.left && x < box.right && y > box.top && y < box.bottom);
        if (over) found.add(`${group.dataset.wire} under ${over.name}`);
      }
    }
    return [...found];
  });
}

/** Returns where a card is on the canvas, whatever the zoom. */
export function position(page: Page, name: string) {
  return node(page, name).evaluate((card) => card.parentElement!.style.transform);
}
