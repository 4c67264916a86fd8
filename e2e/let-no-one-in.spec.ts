import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { copySample, repo } from '../test/files';
import { node } from './support/canvas';
import { expect, test } from './support/patchbay';

/** Starts a second site on loopback, and records what is asked of it. */
async function startOtherSite() {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url!);
    response.writeHead(200, { 'content-type': 'text/html', 'access-control-allow-origin': '*' }).end('<p>Other</p>');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    asked,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

test('the page runs no inline script and reaches no other origin @desktop', async ({ patchbay }) => {
  const site = await startOtherSite();
  const page = await patchbay.open(copySample());
  await expect(node(page, 'tts')).toBeVisible();
  const blocked = await page.evaluate(async (url) => {
    const directives: string[] = [];
    const all = new Promise((resolve) => {
      document.addEventListener(
        'securitypolicyviolation',
        (event) => directives.push(event.effectiveDirective) === 3 && resolve(0),
      );
    });
    document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
    new Image().src = `${url}/image`;
    await fetch(`${url}/fetch`).catch(() => undefined);
    await all;
    return directives.sort();
  }, site.url);
  site.close();
  expect(blocked).toEqual(['connect-src', 'img-src', 'script-src-elem']);
  expect(site.asked).toEqual([]);
});

test('the window is sandboxed, stays on its page, and alone may call the backend @desktop-only', async ({
  patchbay,
}) => {
  const site = await startOtherSite();
  const page = await patchbay.open(copySample());
  const electron = patchbay.electron!;
  await expect(node(page, 'tts')).toBeVisible();

  const preferences = await electron.evaluate(({ BrowserWindow }) =>
    (BrowserWindow.getAllWindows()[0].webContents as any).getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(
    await page.evaluate(() => [typeof (window as any).require, typeof (window as any).patchbay.ipcRenderer]),
  ).toEqual(['undefined', 'undefined']);

  const askFor = (constraints: object) =>
    `navigator.mediaDevices.getUserMedia(${JSON.stringify(constraints)}).then(() => 'granted', (error) => error.name)`;
  expect(await page.evaluate(askFor({ audio: true }))).toBe('granted');
  expect(await page.evaluate(askFor({ video: true }))).toBe('NotAllowedError');
  expect(await page.evaluate((url) => window.open(url) === null, site.url)).toBe(true);

  const stranger = await electron.evaluate(
    async ({ BrowserWindow }, { url, preload, microphone }) => {
      const { webContents } = new BrowserWindow({ show: false, webPreferences: { preload } });
      await webContents.loadURL(url);
      const call = "window.patchbay.call('workspace.current').then(() => 'answered', (error) => error.message)";
      return [await webContents.executeJavaScript(call), await webContents.executeJavaScript(microphone)];
    },
    {
      url: `${site.url}/stranger`,
      preload: path.join(repo, '.vite/build/preload.cjs'),
      microphone: askFor({ audio: true }),
    },
  );
  expect(stranger).toEqual([expect.stringContaining('Only the Patchbay window'), 'NotAllowedError']);

  const prevented = await electron.evaluate(({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows().find((window) => window.isVisible())!;
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
    return new Promise((resolve) => webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
  }, `${site.url}/away`);
  site.close();
  expect(prevented).toBe(true);
  expect(site.asked).not.toContain('/away');
});
