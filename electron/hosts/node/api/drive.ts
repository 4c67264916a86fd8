import type { ToHost } from '../../protocol';
import type { Hooks } from './extension';
import type { Link } from './link';
import { AudioFrame, VideoFrame } from './media';
import { type Data, STATE } from './msg';
import { messageFromWire } from './wire';

const STAGE_HOOKS = {
  configure: 'onConfigure',
  init: 'onInit',
  start: 'onStart',
  stop: 'onStop',
  deinit: 'onDeinit',
} as const;

export interface Driven<Env> {
  hooks: Hooks<Env>;
  env: Env;
  link: Link;
}

/** Turns a frame into a call on the extension. Nobody waits for one call before the next, so handlers overlap. */
export async function drive<Env>({ hooks, env, link }: Driven<Env>, frame: ToHost, body: Uint8Array): Promise<void> {
  if (frame.op === 'ack' || frame.op === 'result') return link.answer(frame, body);
  if (frame.op === 'stage') {
    const { stage, property } = frame;
    link.configuring = stage === 'configure';
    if (property !== undefined) link.takeSettings(property);
    await hooks[STAGE_HOOKS[stage]](env);
    link.post({ op: 'done', stage, property: stage === 'configure' ? link.configured : undefined });
    if (stage === 'deinit') link.close();
  } else if (frame.op === 'message') {
    const msg = messageFromWire(frame.message, body, link.graphId);
    msg[STATE].ref = frame.ref;
    if (msg instanceof AudioFrame) return hooks.onAudioFrame(env, msg);
    if (msg instanceof VideoFrame) return hooks.onVideoFrame(env, msg);
    return frame.message.kind === 'cmd' ? hooks.onCmd(env, msg) : hooks.onData(env, msg as Data);
  }
}
