import type { Params } from './voice.js';

export const END_REASON = { finished: 1, interrupted: 2, error: 3 } as const;
export type EndReason = (typeof END_REASON)[keyof typeof END_REASON];

/** A request is all the text that shares a `request_id`, and how far it has been spoken. */
export class Request {
  readonly phrases: string[] = [];
  readonly flushed = new AbortController();
  /** `text_input_end` has come. */
  complete = false;
  characters = 0;
  /** This is when its first audio was sent, in milliseconds since the epoch. */
  startedAt?: number;
  audioMs = 0;
  textResults = 0;
  failed = false;

  constructor(
    readonly id: string,
    readonly metadata: Params,
  ) {}
}
