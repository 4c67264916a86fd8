import type { Page } from '@playwright/test';
import { newPage, timeToOpen } from './browser';
import { EDITABLE, openApp } from './designer';

export interface Opened {
  page: Page;
  /** This time covers the backend's reading of the app and then the page's load, until the canvas takes edits. */
  ms: number;
  /** Every address that the page has asked for. */
  requests: string[];
  close(): Promise<void>;
}

/** Opens an app in a backend that has opened nothing yet, and in a page with an empty cache. */
export async function openDesigner(app: string): Promise<Opened> {
  const page = await newPage();
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  const { designer, readMs } = await openApp(app);
  designer.disconnect();
  const pageMs = await timeToOpen(page, designer.url, [EDITABLE, '[data-wire]', '[data-addon]', '.inspector']);
  return { page, ms: readMs + pageMs, requests, close: () => page.close().then(designer.end) };
}
