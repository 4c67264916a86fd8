// The Node.js addon of every case. It runs the steps in its script.json, and writes down what each one gives.
import { appendFileSync, readFileSync } from 'node:fs';
import * as ten from 'ten-runtime-nodejs';

const script = JSON.parse(readFileSync(new URL('../script.json', import.meta.url), 'utf8'));
const AsyncFunction = (async () => {}).constructor;
const WAIT = { waitForResult: true };

const tight = (json) => json.replace(/\n *|(?<=":) /g, '');
const text = (message) => tight(message.getPropertyToJson('')[0]);

function show(value) {
  if (value instanceof ten.TenError) return `E${value.errorCode}`;
  if (value instanceof ten.CmdResult) {
    const state = value.isCompleted() ? '' : value.isFinal() ? ' open' : ' partial';
    const fields = text(value).replace(/"detail":".*"/, '"detail"');
    return `${ten.StatusCode[value.getStatusCode()]}${state} ${fields} from ${value.getSource().extensionName}`;
  }
  if (Array.isArray(value))
    return (value.length === 2 && value[1] === undefined ? [value[0]] : value).map(show).join(' | ');
  if (value instanceof ArrayBuffer || Buffer.isBuffer(value))
    return `${value.constructor.name}(${new Uint8Array(value)})`;
  return value === '' ? "''" : tight(String(value));
}

const maker =
  (kind) =>
  (name = 'x', fields = undefined, to = undefined) => {
    const message = kind.Create(name);
    if (fields) message.setPropertyFromJson('', typeof fields === 'string' ? fields : JSON.stringify(fields));
    if (to) message.setDests(to.split(',').map((extensionName) => ({ appUri: '', graphId: '', extensionName })));
    return message;
  };
const [cmd, data, audio, video] = [ten.Cmd, ten.Data, ten.AudioFrame, ten.VideoFrame].map(maker);

/** A step that starts with `name = ` keeps its value under that name. */
async function run(code, scope) {
  const [, name, expression] = /^(?:(\w+) = )?(.*)$/s.exec(code);
  try {
    const value = await new AsyncFunction(...Object.keys(scope), `return (${expression})`)(...Object.values(scope));
    if (name) scope[name] = value;
    return show(name ? undefined : value);
  } catch (error) {
    return `raises ${error.name}`;
  }
}

class Probe extends ten.Extension {
  heard = [];

  async perform(steps) {
    for (const code of steps) appendFileSync(script.notes, `${JSON.stringify(await run(code, this.scope))}\n`);
  }

  async onConfigure(env) {
    const ask = (command) => env.sendCmd(command);
    const there = async (node, code) => (await ask(cmd('evaluate', { code }, node)))[0].getPropertyString('seen')[0];
    this.scope = { ...ten, env, heard: this.heard, WAIT, text, cmd, data, audio, video, ask, there };
    await this.perform(script.configure);
  }

  async onStart() {
    await this.perform(script.steps);
  }

  async onCmd(env, command) {
    const reply = (fields = {}, status = 0, final = true) => {
      const result = ten.CmdResult.Create(status, command);
      result.setPropertyFromJson('', JSON.stringify(fields));
      result.setFinal(final);
      return env.returnResult(result, WAIT);
    };
    const [code] = command.getPropertyString('code');
    if (command.getName() === 'evaluate') await reply({ seen: await run(code, this.scope) });
    else if (code) await run(code, { ...this.scope, it: command, reply });
    else {
      this.heard.push(command);
      await reply({ by: script.name });
    }
  }

  async onData(_env, message) {
    this.heard.push(message);
  }

  async onAudioFrame(_env, message) {
    this.heard.push(message);
  }
}

ten.RegisterAddonAsExtension(`probe_${script.name}`)(
  class extends ten.Addon {
    async onCreateInstance(_env, name) {
      return new Probe(name);
    }
  },
);
