import path from 'node:path';
import type { Page } from '@playwright/test';
import { build } from 'vite';
import { repo, scratchFolder, writeFiles } from '../../../../test/files';
import type { Drawing } from '../../generated-app';
import { startServer } from '../../server';

interface View {
  frame: { width: number; height: number };
  viewport: { x: number; y: number; zoom: number };
}

export type BarePage = Drawing & View;

export const BARE_DRAWN = ['.react-flow__node', '.react-flow__edge'];

/** Measures the size of Patchbay's canvas, and which part of the graph it shows. */
export function viewOf(page: Page): Promise<View> {
  return page.locator('.react-flow__viewport').evaluate((element) => {
    const { width, height } = (element.closest('.react-flow') as Element).getBoundingClientRect();
    const { a: zoom, e: x, f: y } = new DOMMatrix(getComputedStyle(element).transform);
    return { frame: { width, height }, viewport: { x, y, zoom } };
  });
}

/** Builds and serves a page with nothing but React Flow and its default nodes, and returns its address. */
export async function serveBareFlow(content: BarePage): Promise<string> {
  const outDir = scratchFolder();
  const root = import.meta.dirname;
  await build({ root, configFile: false, logLevel: 'error', build: { outDir, target: 'chrome114' } });
  writeFiles({ 'graph.json': JSON.stringify(content) }, outDir);
  const vite = path.join(repo, 'node_modules/vite/bin/vite.js');
  const args = [vite, 'preview', '--outDir', outDir, '--host', '127.0.0.1', '--port', '0'];
  return (await startServer(args, { NO_COLOR: '1' })).url;
}
