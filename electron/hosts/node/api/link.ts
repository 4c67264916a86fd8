import type { PropertyTree, TenValue } from '../../../../shared/format/property-tree';
import type { JsonText } from '../../../../shared/model/json';
import { NO_BYTES } from '../../frames';
import type { FromHost, ToHost } from '../../protocol';
import { type Failure, TenError, TenErrorCode } from './error';
import { Properties } from './properties';

export type Answer = Extract<ToHost, { op: 'ack' | 'result' }>;
type Ack = Extract<ToHost, { op: 'ack' }>;
export type Post = (frame: FromHost, body?: Uint8Array) => void;

export function failureOf(answer: Answer): Failure {
  return answer.op === 'ack' && answer.error ? new TenError(answer.error.code, answer.error.message) : undefined;
}

const CLOSED = { code: TenErrorCode.ErrorCodeTenIsClosed, message: 'The extension has been closed.' };

function merged(under: TenValue | undefined, over: TenValue): TenValue {
  if (!(under instanceof Map && over instanceof Map)) return over;
  const both: PropertyTree = new Map(under);
  for (const [key, value] of over) both.set(key, merged(under.get(key), value));
  return both;
}

/** Connects one extension to the runner, and tracks the requests that await an answer. */
export class Link {
  properties = new Properties();
  graphId = '';
  configuring = true;
  /** This is what the extension gave to `initPropertyFromJson`. */
  configured?: JsonText;
  /** This is set once the extension has closed. */
  closed: Failure;
  private readonly waiting = new Map<number, (answer: Answer, body: Uint8Array) => void>();
  private lastId = 0;

  constructor(readonly post: Post) {}

  /** Makes a link with no runner behind it: logs are printed, and whatever needs no other node succeeds. */
  static local(onFrame: Post): Link {
    const link = new Link((frame, body) => {
      if (frame.op === 'log') return console.log(frame.text);
      onFrame(frame, body);
      const isCommand = frame.op === 'send' && frame.message.kind === 'cmd';
      if ('id' in frame && frame.id !== undefined && !isCommand) link.answer({ op: 'ack', id: frame.id }, NO_BYTES);
    });
    return link;
  }

  /** Gives the id that the frame must carry. */
  expect(onAnswer: (answer: Answer, body: Uint8Array) => void): number {
    this.waiting.set(++this.lastId, onAnswer);
    return this.lastId;
  }

  ask(frame: (id: number) => FromHost, body?: Uint8Array): Promise<Ack> {
    if (this.closed) return Promise.resolve({ op: 'ack', id: 0, error: CLOSED });
    return new Promise((resolve) => this.post(frame(this.expect((answer) => resolve(answer as Ack))), body));
  }

  /** What the extension set while it was configured lies under them. */
  takeSettings(json: JsonText): void {
    const early = this.properties.tree;
    this.properties = new Properties({ json });
    if (early.size > 0) this.properties.set('', merged(early, this.properties.tree));
  }

  answer(answer: Answer, body: Uint8Array): void {
    const onAnswer = this.waiting.get(answer.id);
    if (answer.op === 'ack' || answer.completed) this.waiting.delete(answer.id);
    onAnswer?.(answer, body);
  }

  close(): void {
    this.closed = new TenError(CLOSED.code, CLOSED.message);
    for (const id of this.waiting.keys()) this.answer({ op: 'ack', id, error: CLOSED }, NO_BYTES);
  }
}
