import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { copySample, writeFiles } from './files';

/** A voice that asks a vendor for its audio. Like real ones, it is careless with its key, and it never answers a command. */
const VENDOR_TTS = `
import { Addon, AudioFrame, Data, Extension, RegisterAddonAsExtension } from 'ten-runtime-nodejs';

function send(env, name, property) {
  const data = Data.Create(name);
  data.setPropertyFromJson('', JSON.stringify(property));
  return env.sendData(data);
}

class VendorTts extends Extension {
  async onInit(env) {
    this.params = JSON.parse((await env.getPropertyToJson(''))[0]).params;
    const key = this.params.key;
    this.spellings = [key, btoa(key), btoa('user:' + key), encodeURIComponent(key)].join(' ');
    env.logInfo('starting with ' + this.spellings, 'key_point');
    console.log('printed ' + this.spellings);
  }

  async onCmd() {}

  async onData(env, data) {
    const { request_id, text, flush_id } = JSON.parse(data.getPropertyToJson('')[0]);
    if (data.getName() === 'tts_flush') return send(env, 'tts_flush_end', { flush_id });
    if (!text) return;
    if (text.includes('crash')) throw new Error('Out of voices for ' + this.spellings);
    const response = await fetch(this.params.url, { headers: { authorization: this.params.key } });
    const words = await response.text();
    env.logError('the vendor said ' + words, 'vendor');
    const vendor_info = { vendor: 'test', code: String(response.status), message: words };
    await send(env, 'error', { module: 'tts', code: -1000, message: words, vendor_info, metadata: { tried: this.spellings } });
    await send(env, 'tts_audio_end', { request_id, reason: 3 });
  }
}

@RegisterAddonAsExtension('vendor_tts')
export class VendorTtsAddon extends Addon {
  async onCreateInstance(_env, name) {
    return new VendorTts(name);
  }
}
`;

export interface Sample {
  graph: { nodes: any[]; connections: any[] };
  node(name: string): any;
  disconnect(from: string, name: string): void;
  /** Changes one of the controller's source files. */
  rewrite(file: string, from: string, to: string): void;
}

/** A copy of the sample app with the addon `vendor_tts` installed, changed as `change` says. */
export function brokenSample(change: (sample: Sample) => void) {
  const app = copySample();
  const read = (file: string) => readFileSync(path.join(app, file), 'utf8');
  const property = JSON.parse(read('property.json'));
  const { graph } = property.ten.predefined_graphs[0];
  change({
    graph,
    node: (name) => graph.nodes.find((node: any) => node.name === name),
    disconnect(from, name) {
      const connection = graph.connections.find(({ extension }: any) => extension === from);
      for (const kind of ['cmd', 'data', 'audio_frame']) {
        connection[kind] = connection[kind]?.filter((flow: any) => flow.name !== name);
      }
    },
    rewrite(name, from, to) {
      const file = `ten_packages/extension/main_control/src/${name}`;
      if (!read(file).includes(from)) throw new Error(`${file} no longer has ${from}`);
      writeFiles({ [file]: read(file).replace(from, to) }, app);
    },
  });
  const addon = 'ten_packages/extension/vendor_tts';
  return writeFiles(
    {
      'property.json': property,
      [`${addon}/manifest.json`]: {
        type: 'extension',
        name: 'vendor_tts',
        version: '0.1.0',
        api: { interface: [{ import_uri: '../../system/ten_ai_base/api/tts-interface.json' }] },
      },
      [`${addon}/property.json`]: {},
      [`${addon}/package.json`]: { name: 'vendor_tts', type: 'module', main: 'src/index.ts' },
      [`${addon}/src/index.ts`]: VENDOR_TTS,
    },
    app,
  );
}

/** A vendor on loopback that refuses every request. In `words`, `KEY` stands for the key that it was sent. */
export async function refusingVendor(status: number, words: string) {
  const server = createServer((request, response) => {
    response.writeHead(status).end(words.replace('KEY', request.headers.authorization ?? ''));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
}

/** Long pieces of each way that a key can be spelt, for searching outputs. */
export function spellingsOf(key: string) {
  const encoded = ['', 'x', 'xy'].map((lead) => btoa(lead + key).slice(4, -4));
  return [key, encodeURIComponent(key), ...encoded];
}
