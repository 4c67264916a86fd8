import { expect, test } from 'vitest';
import { writeFiles } from '../../test/files';
import { addonFiles, runApp, writeApp } from './fixtures/test-agent';

test('an addon finds its own files and packages, and is compiled again when one changes', async () => {
  const folder = writeApp({
    reader: {
      code: `async onStart(env) {
        const { word } = await import('./word.js');
        const beside = require('node:fs').readFileSync(new URL('./beside.txt', import.meta.url), 'utf8');
        tell(env, [word, beside, (await import('own-package')).default]);
      }`,
    },
  });
  const addon = 'ten_packages/extension/reader';
  writeFiles(
    {
      [`${addon}/src/word.ts`]: `export const word: string = 'first';`,
      [`${addon}/src/beside.txt`]: 'beside',
      [`${addon}/node_modules/own-package/package.json`]: { name: 'own-package' },
      [`${addon}/node_modules/own-package/index.js`]: `module.exports = require('node:path').basename(__dirname);`,
    },
    folder,
  );
  const { agent, told } = await runApp(folder);
  writeFiles({ [`${addon}/src/word.ts`]: `export const word: string = 'second';` }, folder);
  await agent.restartNode('reader');
  expect(await told('reader', 2)).toEqual([
    ['first', 'beside', 'own-package'],
    ['second', 'beside', 'own-package'],
  ]);
});

test('frames keep their format and bytes, and a locked one is not sent', async () => {
  const sender = `async onStart(env) {
    const locked = frame(1);
    locked.lockBuf();
    tell(env, (await env.sendAudioFrame(locked, { waitForResult: true })).errorCode);
    const picture = ten.VideoFrame.Create('picture');
    picture.setWidth(640);
    picture.setPixelFmt(ten.PixelFmt.I420);
    picture.allocBuf(460800);
    picture.setPropertyBuf('tag', new Uint8Array([9]).buffer);
    await env.sendVideoFrame(picture);
  }`;
  const receiver = `async onVideoFrame(env, f) {
    tell(env, [f.getWidth(), f.getPixelFmt(), f.getBuf().byteLength, new Uint8Array(f.getPropertyBuf('tag')[0])[0]]);
  }`;
  const { told } = await runApp(
    writeApp({ sender: { code: sender }, receiver: { code: receiver } }, ['sender video_frame picture receiver']),
  );
  expect(await told('sender')).toEqual([1]);
  expect(await told('receiver')).toEqual([[640, 6, 460_800, 9]]);
});

test('a tester runs a neighbouring addon inside an app, and reports its verdict or a timeout', async () => {
  const code = `async onStart(env) {
    class Asking extends ten.ExtensionTester {
      async onStart(tester) {
        const [result] = await tester.sendCmd(cmd('ping'));
        tester.stopTest(new ten.TenError(1, props(result).word));
      }
    }
    const app = new ten.App();
    const running = app.run();
    const verdicts = [];
    for (const tester of [new Asking(), new ten.ExtensionTester()]) {
      tester.setTestModeSingle('echo', '{"word": "pong"}');
      if (!(tester instanceof Asking)) tester.setTimeout(1000);
      verdicts.push(await tester.run());
    }
    await app.close();
    await running;
    tell(env, verdicts);
  }`;
  const echo = {
    code: `async onCmd(env, c) { await reply(env, c, { word: (await env.getPropertyString('word'))[0] }); }`,
  };
  const { told } = await runApp(writeFiles(addonFiles('echo', echo), writeApp({ suite: { code } })));
  expect(await told('suite')).toMatchObject([[{ errorMessage: 'pong' }, { errorCode: 8 }]]);
});
