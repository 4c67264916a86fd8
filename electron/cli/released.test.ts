import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readRecording } from '../../shared/recording/reader';
import { parseScenario } from '../../shared/trials/scenario';
import { repo, scratchFolder, writeFiles } from '../../test/files';
import { FACT_LISTS } from '../../test/released/interface';
import { createBackend } from '../backend/backend';
import { hashOf } from '../workspace/disk';

const fixtures = path.join(repo, 'test/released/fixtures');

describe.each(readdirSync(fixtures))('release %s', (release) => {
  const read = (name: string) => readFileSync(path.join(fixtures, release, name), 'utf8');

  test.each(Object.entries(FACT_LISTS))('has no %s that are gone', async (name, list) => {
    const facts = new Set(await list(repo));
    const promised = read(`${name}.txt`).trim().split('\n');
    expect(promised.filter((fact) => !facts.has(fact))).toEqual([]);
  });

  test('stored a recording that opens with its turns, messages, logs and samples', async () => {
    const bytes = gunzipSync(readFileSync(path.join(fixtures, release, 'recording.patchbay.jsonl.gz')));
    const [header, ...events] = String(bytes)
      .trim()
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
    const recording = await readRecording('released.patchbay.jsonl', bytes);
    expect(recording).toMatchObject({ header, graph: events[0], cutShort: false });
    expect(recording.overview.turns.map(({ turn }) => turn)).toEqual([0, 1]);

    const ofType = (type: string) => events.filter((event) => event.type === type);
    const list = async (filter: any): Promise<any[]> =>
      (await recording.reader.query({ filter, offset: 0, limit: events.length })).entries;
    const messages = await list({ type: 'message', everyFrame: true });
    const withoutSamples = ({ audio: { pcm: _, ...audio } = {} as any, ...event }) =>
      audio.bytes ? { ...event, audio } : event;
    expect(messages).toMatchObject(ofType('message').map(withoutSamples));
    expect(await list({ type: 'log' })).toMatchObject(ofType('log'));

    const first = messages.find(({ audio, from }) => audio && from === 'tts');
    const { stream } = (await recording.reader.message(first))!;
    const frames = ofType('message').filter((_, index) => messages[index].stream === first.stream);
    const samples = Buffer.concat(frames.map(({ audio }) => Buffer.from(audio.pcm, 'base64')));
    expect([samples.length > 0, samples.equals(stream!.audio!.pcm)]).toEqual([true, true]);
  });

  test('stored a layout, a scenario, a configuration and unsaved edits that open whole', async () => {
    const app = scratchFolder();
    cpSync(path.join(fixtures, release, 'app'), app, { recursive: true });
    const config = (name: string) => read(`config/${name}`).replaceAll('"/APP"', JSON.stringify(app));
    const names = ['recent.json', 'trusted.json', 'preferences.json', 'recovery/HASH.json'];
    const home = writeFiles(
      Object.fromEntries(names.map((name) => [`config/${name.replace('HASH', hashOf(app))}`, config(name)])),
    );
    vi.stubEnv('PATCHBAY_HOME', home);
    const backend = createBackend();
    onTestFinished(async () => {
      await backend.dispose();
      vi.unstubAllEnvs();
    });
    const call = async (name: string) => ((await backend.dispatch(name, undefined)) as any).value;
    const stored = (name: string) => JSON.parse(config(name)).value;

    expect(await call('workspace.recent')).toMatchObject(stored('recent.json'));
    expect(await call('preferences.all')).toMatchObject(stored('preferences.json'));
    await backend.workspace.open(app);
    expect(await call('workspace.current')).toMatchObject({
      layouts: JSON.parse(read('app/.patchbay/layout.json')).graphs,
      status: { trusted: true, recovered: true, conflicts: [], unsaved: ['property.json'] },
      snapshot: { files: { 'property.json': { text: stored('recovery/HASH.json').files['property.json'].text } } },
    });
    const [{ file, text }] = await call('trials.scenarios');
    expect(parseScenario(file, text)).toMatchObject(JSON.parse(read(`app/${file}`)));
  });
});
