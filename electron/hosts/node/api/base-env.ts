import { errorMessage } from '../../../../shared/model/errors';
import type { FromHost } from '../../protocol';
import { asText } from './abort';
import { type Cmd, type CmdResult, PROGRESS } from './cmd';
import { type Failure, type Got, TenError, TenErrorCode } from './error';
import { failureOf, type Link } from './link';
import type { AudioFrame, VideoFrame } from './media';
import { type Data, type Msg, STATE } from './msg';
import { Value } from './value';
import { messageToWire, resultFromWire, resultToWire } from './wire';

export enum LogLevel {
  INVALID = 0,
  DEBUG = 1,
  INFO = 2,
  WARN = 3,
  ERROR = 4,
}

export interface LogOption {
  skip: number;
}

export const DefaultLogOption: LogOption = { skip: 2 };

export interface SendOptions {
  waitForResult?: boolean;
}

type LogArguments = [message: string, category?: string, fields?: Value | object, option?: LogOption];
type Reply = Got<CmdResult | undefined>;

const LEVELS = ['debug', 'debug', 'info', 'warn', 'error'] as const;

/** Holds the sending and logging that an extension and a tester have in common. */
export class BaseEnv {
  constructor(protected readonly link: Link) {}

  sendCmd(cmd: Cmd): Promise<Reply> {
    return new Promise((resolve) => this.command(cmd, false, resolve));
  }

  async *sendCmdEx(cmd: Cmd): AsyncGenerator<Reply, void, unknown> {
    const replies: Reply[] = [];
    let wake = (): void => undefined;
    this.command(cmd, true, (reply) => {
      replies.push(reply);
      wake();
    });
    for (;;) {
      const reply = replies.shift();
      if (!reply) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        continue;
      }
      yield reply;
      if (reply[1] || reply[0]?.isCompleted()) return;
    }
  }

  sendData(data: Data, options?: SendOptions): Promise<Failure> {
    return this.send(data, options);
  }

  sendAudioFrame(audioFrame: AudioFrame, options?: SendOptions): Promise<Failure> {
    return this.send(audioFrame, options);
  }

  sendVideoFrame(videoFrame: VideoFrame, options?: SendOptions): Promise<Failure> {
    return this.send(videoFrame, options);
  }

  async returnResult(cmdResult: CmdResult, options?: SendOptions): Promise<Failure> {
    const { ref } = cmdResult[STATE];
    // TEN discards a result that answers no command that was received.
    if (ref === undefined) return this.link.closed;
    const { result, body } = resultToWire(cmdResult);
    return this.post((id) => ({ op: 'return', ref, result, id }), body, options);
  }

  logDebug(...args: LogArguments): Failure {
    return this.log(LogLevel.DEBUG, ...args);
  }

  logInfo(...args: LogArguments): Failure {
    return this.log(LogLevel.INFO, ...args);
  }

  logWarn(...args: LogArguments): Failure {
    return this.log(LogLevel.WARN, ...args);
  }

  logError(...args: LogArguments): Failure {
    return this.log(LogLevel.ERROR, ...args);
  }

  log(level: LogLevel, ...[message, category, fields]: LogArguments): Failure {
    if (this.link.closed) return this.link.closed;
    const line = asText(message);
    try {
      const text = fields === undefined ? line : `${line} ${JSON.stringify(Value.fromNative(fields))}`;
      this.link.post({ op: 'log', level: LEVELS[level] ?? 'info', text, category });
      return undefined;
    } catch (error) {
      return new TenError(TenErrorCode.ErrorCodeGeneric, `The fields cannot be logged: ${errorMessage(error)}`);
    }
  }

  private command(cmd: Cmd, stream: boolean, onReply: (reply: Reply) => void): void {
    if (this.link.closed) {
      onReply([undefined, this.link.closed]);
      return;
    }
    const id = this.link.expect((answer, body) => {
      if (answer.op === 'ack') return onReply([undefined, failureOf(answer)]);
      const result = resultFromWire(cmd, answer.result, body, this.link.graphId);
      result[PROGRESS].completed = answer.completed;
      onReply([result, undefined]);
    });
    const { message, body } = messageToWire(cmd);
    this.link.post({ op: 'send', message, id, stream }, body);
  }

  private async send(msg: Msg, options?: SendOptions): Promise<Failure> {
    if (msg[STATE].locks > 0) {
      const problem = `${msg.getName()} was not sent, as its buffer is still locked.`;
      this.logWarn(problem);
      return options?.waitForResult ? new TenError(TenErrorCode.ErrorCodeGeneric, problem) : undefined;
    }
    const { message, body } = messageToWire(msg);
    return this.post((id) => ({ op: 'send', message, id }), body, options);
  }

  private post(frame: (id?: number) => FromHost, body: Uint8Array, options?: SendOptions): Promise<Failure> | Failure {
    if (options?.waitForResult) return this.link.ask(frame, body).then(failureOf);
    if (!this.link.closed) this.link.post(frame(), body);
    return this.link.closed;
  }
}
