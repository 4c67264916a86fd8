import { expect, test } from 'vitest';
import { writeFiles } from '../../test/files';
import { addonFiles, type TestAddon, writeApp } from '../runner/fixtures/test-agent';
import { loadApp } from '../workspace/load';
import { lacksOf } from './lacks';

const remote = `url = 'wss://speech.example.com/v1';`;
const optional = { api_key: '${env:KEY|}' };

test.each<[string, TestAddon, object, string[]]>([
  ['a blank key', { defaults: { api_key: '${env:KEY}' } }, { KEY: ' ' }, ['KEY']],
  ['a blank proxy', { defaults: { proxy_url: '${env:PROXY}' } }, { PROXY: '' }, []],
  ['a blank default where a vendor speaks', { is: 'tts', code: remote, defaults: optional }, {}, ['KEY']],
  ['a blank default that a value overrides', { is: 'tts', code: remote, defaults: optional }, { KEY: 'k-123' }, []],
  [
    'a blank default beside another way in',
    { is: 'tts', code: remote, defaults: { ...optional, token: 't-123' } },
    {},
    [],
  ],
  ['a blank default on a tool', { code: remote, defaults: optional }, {}, []],
  [
    'a blank default for a local server',
    { is: 'tts', code: remote, defaults: { ...optional, url: 'ws://localhost:9' } },
    {},
    [],
  ],
  [
    'a blank default that the code refuses',
    { is: 'tts', code: `fault = 'API key is required';`, defaults: optional },
    {},
    ['KEY'],
  ],
  ['a blank default on a voice that calls nobody', { is: 'tts', defaults: optional }, {}, []],
])('%s', async (_, addon, variables, lacking) => {
  const app = await loadApp(writeFiles(addonFiles('subject', addon), writeApp({})));
  const lacks = await lacksOf(app, 'subject', {}, variables as never);
  expect(lacks.map((lack: any) => lack.variable)).toEqual(lacking);
});
