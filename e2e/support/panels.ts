import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, type Page } from '@playwright/test';
import { writeFiles } from '../../test/files';

const text = { type: 'string' };

/** `ear` sends `words`, and `voice` needs `text`: the wire between them does not fit. */
export const SMALL_GRAPH = {
  nodes: [
    { type: 'extension', name: 'ear', addon: 'acme_asr' },
    { type: 'extension', name: 'voice', addon: 'acme_tts', property: { params: { speed: 'SPEED' } } },
  ],
  connections: [
    { extension: 'ear', data: [{ name: 'line', dest: [{ extension: 'voice' }] }] },
    { extension: 'voice', cmd: [{ names: ['flush', 'stop'], source: [{ extension: 'ear' }] }] },
  ],
};

export function propertyText(graph: unknown = SMALL_GRAPH) {
  const property = { ten: { predefined_graphs: [{ name: 'main', auto_start: true, graph }] } };
  return JSON.stringify(property, null, 2).replace('"SPEED"', '1.0');
}

/** Writes a two-node app with its addons installed. `files` add to it or replace parts of it. */
export function smallApp(files: Record<string, unknown> = {}) {
  const manifest = (name: string, api: unknown) => ({ type: 'extension', name, version: '1.0.0', api });
  const message = (field: string) => [{ name: 'line', property: { properties: { [field]: text }, required: [field] } }];
  return writeFiles({
    'manifest.json': { type: 'app', name: 'small', version: '1.0.0' },
    'property.json': propertyText(),
    'ten_packages/extension/acme_asr/manifest.json': manifest('acme_asr', { data_out: message('words') }),
    'ten_packages/extension/acme_tts/manifest.json': manifest('acme_tts', {
      property: { properties: { rate: { type: 'int32' }, params: { type: 'object', properties: {} } } },
      data_in: message('text'),
    }),
    'ten_packages/extension/acme_tts/property.json': { rate: 16000, dump: false },
    'ten_packages/extension/acme_tts/tests/configs/basic.json': { params: { api_key: 'test-secret', voice: 'alto' } },
    ...files,
  });
}

export const readText = (app: string, file = 'property.json') => readFileSync(path.join(app, file), 'utf8');
export const savedGraph = (app: string) => JSON.parse(readText(app)).ten.predefined_graphs[0].graph;

export const inspector = (page: Page) => page.getByRole('region', { name: 'Inspector' });
export const setting = (page: Page, name: string) => inspector(page).getByRole('textbox', { name, exact: true });
export const unsavedMark = (page: Page) => page.getByRole('button', { name: 'Unsaved', exact: true });

/** Opens a node from the inspector's list, which shows while nothing is selected. */
export async function inspectNode(page: Page, name: string) {
  await inspector(page)
    .getByRole('button', { name: new RegExp(`^${name} `) })
    .click();
  await expect(setting(page, 'Node name')).toHaveValue(name);
}

export async function changeSetting(page: Page, name: string, value: string) {
  await setting(page, name).fill(value);
  await setting(page, name).press('Enter');
}

export async function saveApp(page: Page) {
  await expect(unsavedMark(page)).toBeVisible();
  await page.getByRole('banner').getByRole('button', { name: 'Save', exact: true }).click();
  await expect(unsavedMark(page)).toBeHidden();
}
