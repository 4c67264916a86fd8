import { expect, test } from 'vitest';
import { type ConfigName, configFor } from './configs';

const defaults = { params: { base_url: 'wss://vendor.example', key: '${env:VENDOR_KEY}', output_format: 'pcm_16000' } };
const own = { params: { base_url: 'ws://127.0.0.1:9', key: 'the-nodes-key', voice: 'ada' } };

function params(name: ConfigName, testConfigs = {}, settings = own as object) {
  const addon: any = { defaults, api: { property: { properties: {} } } };
  const config = configFor(name, { addon, own: settings as any, testConfigs, variables: {} });
  return 'property' in config ? config.property.params : config.lacking;
}

test("without tests/configs, each config is made from the node's settings", () => {
  const base = { ...defaults.params, ...own.params };
  expect(params('basic_audio_setting1')).toEqual(base);
  expect(params('basic_audio_setting2')).toEqual({ ...base, output_format: 'pcm_24000' });
  expect(params('invalid')).toEqual({ ...base, key: 'invalid' });
  expect(params('miss_required')).toEqual({ ...base, key: '' });
  expect(params('subtitle_alignment')).toMatch('no tests/configs/property_subtitle_alignment.json');
});

test("a shipped config goes to the node's server with the node's key, unless its point is a bad key", () => {
  const shipped = {
    'property_dump.json': { params: { base_url: 'wss://eu.vendor.example', key: '${env:CI_KEY}', voice: 'bo' } },
    'property_invalid.json': { params: { key: 'wrong' } },
    'property_miss_required.json': { params: {} },
  };
  const { base_url } = own.params;
  expect(params('dump', shipped)).toMatchObject({ base_url, key: 'the-nodes-key', voice: 'bo' });
  expect(params('invalid', shipped)).toMatchObject({ base_url, key: 'wrong' });
  expect(params('miss_required', shipped)).toMatchObject({ base_url, key: '' });
});

test('a variable that nothing supplies is named', () => {
  expect(params('dump', {}, {})).toMatch('params.key needs the variable VENDOR_KEY');
});
