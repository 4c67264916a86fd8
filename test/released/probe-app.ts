import { writeFiles } from '../files';

function addon(name: string, code: string, api = {}) {
  const folder = `ten_packages/extension/${name}`;
  return {
    [`${folder}/manifest.json`]: { type: 'extension', name, version: '1.0.0', api },
    [`${folder}/package.json`]: { type: 'module' },
    [`${folder}/src/index.ts`]: `import * as ten from 'ten-runtime-nodejs';
class Subject extends ten.Extension { ${code} }
@ten.RegisterAddonAsExtension('${name}')
class Factory extends ten.Addon { async onCreateInstance(_env, name) { return new Subject(name); } }`,
  };
}

const SENDER = `async onStart(env) {
  const note = ten.Data.Create('note');
  note.setPropertyString('text', 'hello');
  await env.sendData(note);
  await env.sendData(ten.Data.Create('unwired'));
  const direct = ten.Data.Create('direct');
  direct.setDests([{ appUri: '', graphId: '', extensionName: 'receiver' }]);
  await env.sendData(direct);
  const audio = ten.AudioFrame.Create('pcm_frame');
  audio.setSampleRate(16000);
  audio.allocBuf(320);
  await env.sendAudioFrame(audio);
  await env.sendCmd(ten.Cmd.Create('ping'));
}`;

/** Writes an app that makes each command print every field that it has. */
export function writeProbeApp() {
  const node = (name: string, addon = name) => ({ type: 'extension', name, addon });
  const msg_conversion = { type: 'per_property', rules: [{ path: 'a', conversion_mode: 'fixed_value', value: 1 }] };
  const sender = {
    extension: 'sender',
    cmd: [{ name: 'ping', dest: [{ extension: 'spare' }] }],
    data: [{ name: 'note', dest: [{ extension: 'receiver', msg_conversion }] }],
    audio_frame: [{ name: 'pcm_frame', dest: [{ extension: 'receiver' }] }],
  };
  const predefined_graphs = [
    {
      name: 'main',
      graph: { nodes: [node('sender'), node('receiver'), node('spare', 'receiver')], connections: [sender] },
    },
    { name: 'faulty', graph: { nodes: [node('twice', 'receiver'), node('twice', 'receiver')] } },
  ];
  return writeFiles({
    'manifest.json': { type: 'app', name: 'probe', version: '1.0.0' },
    'property.json': { ten: { predefined_graphs } },
    ...addon('sender', SENDER),
    ...addon('receiver', ''),
    ...addon('broken_voice', `onInit() { throw new Error('broken'); }`, {
      interface: [{ import_uri: '../../system/ten_ai_base/api/tts-interface.json' }],
    }),
  });
}
