import { ownBuffer } from '../../body';
import { NO_BYTES } from '../../frames';
import type { WireMessage, WireResult } from '../../protocol';
import { Cmd, CmdResult, PROGRESS, StatusCode } from './cmd';
import { AudioFrame, FORMAT, VideoFrame } from './media';
import { Data, Loc, type Msg, STATE } from './msg';
import { Properties } from './properties';

const CLASSES = { cmd: Cmd, data: Data, audio_frame: AudioFrame, video_frame: VideoFrame };

export function messageToWire(msg: Msg): { message: WireMessage; body: Uint8Array } {
  const { kind, name, dests, destGraphs, properties, buffer } = msg[STATE];
  const { wire, body } = properties.pack(new Uint8Array(buffer));
  const message: WireMessage = { kind, name, dests, destGraphs, ...wire };
  // Sending uses the destinations up, so a message that is sent again follows the graph's connections.
  Object.assign(msg[STATE], { dests: undefined, destGraphs: undefined });
  if (msg instanceof AudioFrame) message.audio = msg[FORMAT];
  if (msg instanceof VideoFrame) message.video = msg[FORMAT];
  return { message, body };
}

export function resultToWire(cmdResult: CmdResult): { result: WireResult; body: Uint8Array } {
  const { wire, body } = cmdResult[STATE].properties.pack(NO_BYTES);
  const status = cmdResult.getStatusCode() === StatusCode.OK ? 'ok' : 'error';
  return { result: { ...wire, status, final: cmdResult.isFinal() }, body };
}

function fill(msg: Msg, wire: WireMessage | WireResult, body: Uint8Array, graphId: string): void {
  msg[STATE].properties = new Properties(wire, body);
  msg[STATE].buffer = new Uint8Array(ownBuffer(body, wire)).buffer;
  const { source: extensionName, sourceGraph = graphId, sourceApp: appUri = '' } = wire;
  if (extensionName) msg[STATE].source = new Loc({ appUri, graphId: sourceGraph, extensionName });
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
