import { expect, test } from 'vitest';
import { brokenSample, type Sample } from '../../test/broken-sample';
import { openSample, POLL, RUN } from './fixtures/opened-sample';

async function run(change: (sample: Sample) => void) {
  const opened = await openSample({}, brokenSample(change));
  await opened.call('workspace.trust');
  await opened.call('run.start', RUN);
  return opened;
}

const connectionOf = ({ graph }: Sample, node: string) => graph.connections.find(({ extension }) => extension === node);

test('the voice that was asked is blamed when only another voice is wired to the transport', async () => {
  const { turns } = await run((sample) => {
    sample.graph.nodes.push({ ...sample.node('tts'), name: 'backup' });
    sample.graph.connections.push({ extension: 'backup', audio_frame: connectionOf(sample, 'tts').audio_frame });
    sample.disconnect('tts', 'pcm_frame');
  });
  await expect
    .poll(turns, POLL)
    .toMatchObject([{ diagnosis: { cause: 'audioNotWired', values: { node: 'tts', to: 'agora_rtc' } } }]);
});

test('a misspelt audio wire leaves the agent deaf, though a typed line is answered', async () => {
  const { events } = await run((sample) => {
    connectionOf(sample, 'agora_rtc').audio_frame[0].name = 'pcm_frames';
  });
  expect(events[0].hiddenFaults).toEqual([{ fault: 'no-audio-wire', node: 'stt', from: 'agora_rtc' }]);
});

test('a property.json that TEN would refuse is reported, though the agent runs here', async () => {
  const { events } = await run((sample) => Object.assign(sample.node('tts'), { group: 'voices' }));
  expect(events[0].hiddenFaults).toEqual([
    {
      fault: 'file-refused',
      place: expect.stringMatching(/^property\.json:\d+:\d+$/),
      error: expect.stringContaining('group'),
    },
  ]);
});

test('a bundled voice warns of a request id that is used again', async () => {
  const { call, events } = await run(() => undefined);
  const ends = () => events.filter(({ name }) => name === 'tts_audio_end').map(({ property }) => property.request_id);
  const warnings = () => events.filter(({ level }) => level === 'warn').map(({ text }) => text);
  const property = { request_id: 'same', text: 'Hi.', text_input_end: true };
  const send = () => call('run.send', { to: 'tts', kind: 'data', name: 'tts_text_input', property });
  await send();
  await expect.poll(ends, POLL).toContain('same');
  expect(warnings()).toEqual([]);
  await send();
  await expect.poll(warnings, POLL).toEqual([expect.stringContaining('"same" has already ended')]);
});
