import { patchbay as cli, copyCorpusApp, noCorpus } from '../test/files';
import {
  addNode,
  answer,
  centre,
  choose,
  command,
  connect,
  connectByName,
  drawn,
  dropAt,
  emptySpot,
  grab,
  node,
  reachPort,
  renameNode,
  tangles,
  wires,
} from './support/canvas';
import { saveApp } from './support/panels';
import { expect, shot, test } from './support/patchbay';

test('building voice-assistant’s graph from nothing gives the same nodes and edges', async ({ patchbay }) => {
  test.skip(noCorpus);
  const app = copyCorpusApp('voice-assistant');
  const page = await patchbay.open(app);
  await drawn(page);
  await command(page, 'New empty graph');
  await answer(page, 'rebuilt');
  await expect(page.getByText('This graph is empty')).toBeVisible();

  // The transport is a registry package that is not installed, so the palette does not have it.
  const { x, y } = await emptySpot(page);
  await page.mouse.dblclick(x, y);
  await choose(page, 'agora_rtc', /^agora_rtc/);
  await expect(node(page, 'agora_rtc')).toBeVisible();
  await page.getByRole('button', { name: 'Zoom out' }).click({ clickCount: 3 });
  for (const addon of [
    'streamid_adapter',
    'deepgram_asr_python',
    'main_python',
    'openai_llm2_python',
    'elevenlabs_tts2_python',
    'weatherapi_tool_python',
    'message_collector2',
  ]) {
    await addNode(page, addon);
  }
  await renameNode(page, 'message_collector2', 'message_collector');

  await connectByName(page, 'agora_rtc', 'streamid_adapter', 'Audio', 'pcm_frame');
  await connectByName(page, 'agora_rtc', 'main_control', 'Command', 'on_user_joined');
  await connectByName(page, 'agora_rtc', 'main_control', 'Command', 'on_user_left');
  await connectByName(page, 'streamid_adapter', 'stt', 'Audio', 'pcm_frame');
  await connectByName(page, 'message_collector', 'agora_rtc', 'Data', 'data');
  await page.getByRole('button', { name: 'Tidy layout' }).click();
  await expect(page.getByRole('button', { name: 'Undo: Tidy layout' })).toBeVisible();
  await connect(page, 'stt', 'main_control', 'asr_result');
  await connect(page, 'weatherapi_tool_python', 'main_control', 'tool_register');
  await connect(page, 'tts', 'agora_rtc', 'pcm_frame');
  await connect(page, 'tts', 'main_control', 'tts_audio_start');
  await connect(page, 'tts', 'main_control', 'tts_audio_end');

  // The unfolded ports of tts hang over llm, which takes the wire all the same.
  const output = await reachPort(page, 'tts', 'out', 'metrics');
  const beneath = await centre(node(page, 'llm').locator('.card-icon'));
  const onTop = ({ x, y }: typeof beneath) => document.elementFromPoint(x, y)?.closest('[data-node]')?.ariaLabel;
  expect(await page.evaluate(onTop, beneath)).toBe('tts');
  await grab(page, output);
  await dropAt(page, beneath);
  await page.getByRole('button', { name: 'Undo: Connect tts to llm' }).click();
  await expect(wires(page, 'declared')).toHaveCount(10);
  expect(await tangles(page)).toEqual([]);
  await shot(page, 'rebuilt');
  await saveApp(page);

  const { graphs } = JSON.parse((await cli(['graph', app, '--format', 'json'])).stdout);
  const [original, rebuilt] = ['voice_assistant', 'rebuilt'].map((name) => {
    const { nodes, edges } = graphs.find((graph: any) => graph.name === name);
    return [...nodes, ...edges].map((part) => JSON.stringify(part)).sort();
  });
  expect(rebuilt).toHaveLength(18);
  expect(rebuilt).toEqual(original);
});
