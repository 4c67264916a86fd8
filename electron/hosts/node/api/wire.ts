import { joinBody, splitBody } from '../../body';
import type { WireMessage, WireResult } from '../../protocol';
import { Cmd, CmdResult, PROGRESS, StatusCode } from './cmd';
import { AudioFrame, FORMAT, VideoFrame } from './media';
import { Data, Loc, type Msg, STATE } from './msg';
import { Properties } from './properties';

const CLASSES = { cmd: Cmd, data: Data, audio_frame: AudioFrame, video_frame: VideoFrame };

export function messageToWire(msg: Msg): { message: WireMessage; body: Uint8Array } {
  const { kind, name, dests, properties, buffer } = msg[STATE];
  const { body, bufs } = joinBody({ buffer: new Uint8Array(buffer), bufs: properties.bufs });
  const message: WireMessage = { kind, name, dests, json: properties.json, bufs };
  if (msg instanceof AudioFrame) message.audio = msg[FORMAT];
  if (msg instanceof VideoFrame) message.video = msg[FORMAT];
  return { message, body };
}

export function resultToWire(cmdResult: CmdResult): { result: WireResult; body: Uint8Array } {
  const { message, body } = messageToWire(cmdResult);
  const status = cmdResult.getStatusCode() === StatusCode.OK ? 'ok' : 'error';
  return { result: { json: message.json, bufs: message.bufs, status, final: cmdResult.isFinal() }, body };
}

function fill(msg: Msg, wire: WireMessage | WireResult, body: Uint8Array, graphId: string): void {
  const { buffer, bufs } = splitBody(body, wire.bufs);
  msg[STATE].properties = new Properties(wire.json, bufs);
  msg[STATE].buffer = new Uint8Array(buffer).buffer;
  msg[STATE].source = new Loc({ appUri: '', graphId, extensionName: wire.source });
}

export function messageFromWire(wire: WireMessage, body: Uint8Array, graphId: string): Msg {
  const msg = CLASSES[wire.kind].Create(wire.name);
  fill(msg, wire, body, graphId);
  if (msg instanceof AudioFrame && wire.audio) msg[FORMAT] = { ...wire.audio };
  if (msg instanceof VideoFrame && wire.video) msg[FORMAT] = { ...wire.video };
  return msg;
}

/** The result keeps the command's `ref`, so that one who forwarded the command can return it upstream. */
export function resultFromWire(cmd: Cmd, wire: WireResult, body: Uint8Array, graphId: string): CmdResult {
  const result = CmdResult.Create(wire.status === 'ok' ? StatusCode.OK : StatusCode.ERROR, cmd);
  fill(result, wire, body, graphId);
  result[PROGRESS].final = wire.final;
  return result;
}
