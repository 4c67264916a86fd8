import { EventEmitter, once } from 'node:events';
import { mkdtemp, readdir, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Addon, App } from '../../shared/model/app';
import { errorMessage } from '../../shared/model/errors';
import type { JsonObject } from '../../shared/model/json';
import { MESSAGE } from '../../shared/model/message-names';
import type { Audio } from '../../shared/model/run-events';
import { withDefaults } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import type { Candidate, TimelineRow } from '../../shared/trials/model';
import type { Agent, AgentOptions } from '../runner/agent';
import { type SoloNode, startSoloNode } from '../runner/solo-node';
import { withDump } from './settings';

export const ANSWER_TIMEOUT_MS = 15_000;
const LONGEST_WAIT_MS = 180_000;
const MOST_AUDIO_BYTES = 200_000_000;

export type LaunchScenario = (options: AgentOptions, voice?: Candidate) => Promise<Agent>;

export interface TrialContext {
  app: App;
  variables: Variables;
  signal: AbortSignal;
  /** With this, scenarios play on TEN's runtime. */
  launch?: LaunchScenario;
}

/** An exchange is something that passed between the trial and the addon. */
export interface Exchange extends Pick<TimelineRow, 't' | 'direction' | 'name'> {
  property: JsonObject;
  audio?: Audio;
  timestamp?: number;
  text?: string;
}

export interface Request {
  id: string;
  metadata: { session_id: string; turn_id: number };
}

/** The addon did something wrong. Without `offending`, the fault is something that it left out. */
export class AddonFault extends Error {
  constructor(
    message: string,
    readonly entries: Exchange[],
    readonly offending?: Exchange,
  ) {
    super(message);
  }
}

export class NoAnswer extends AddonFault {}

/** Runs one instance of a TTS addon, and keeps all that it was sent and all that it answered. */
export class VoiceTester {
  readonly entries: Exchange[] = [];
  private readonly began = performance.now();
  private readonly changes = new EventEmitter();
  private node?: SoloNode;
  private dumpFolder?: string;
  private crash?: Exchange;
  private lastMessageAt = 0;
  private audioBytes = 0;
  private requests = 0;

  constructor(
    private readonly context: TrialContext,
    private readonly addon: Addon,
    /** The addon may be silent for this long while an answer is due. */
    private readonly timeoutMs = ANSWER_TIMEOUT_MS,
  ) {}

  /** Dumps always go to a temporary folder, whatever the settings say. */
  async start(property: JsonObject, dump: boolean): Promise<void> {
    this.dumpFolder = await mkdtemp(path.join(tmpdir(), 'patchbay-dump-'));
    try {
      this.node = await startSoloNode({
        ...this.context,
        addon: this.addon.name,
        property: withDump(withDefaults(this.addon, property), dump, this.dumpFolder),
        onMessage: ({ name, property = {}, audio, timestamp }) => {
          this.audioBytes += audio?.pcm.length ?? 0;
          if (this.audioBytes > MOST_AUDIO_BYTES) return this.crashed('It sent more than 200 MB of audio.');
          this.lastMessageAt = this.record({ direction: 'received', name, property, audio, timestamp }).t;
        },
        onLog: ({ level, text }) => void this.record({ direction: 'log', name: level, property: {}, text }),
        onCrash: ({ message }) => this.crashed(`The addon crashed: ${message}`),
      });
    } catch (error) {
      this.context.signal.throwIfAborted();
      this.crashed(`The addon did not start: ${errorMessage(error)}`);
      this.failIfCrashed();
    }
  }

  request(): Request {
    const turn = ++this.requests;
    return { id: `request-${String(turn).padStart(3, '0')}`, metadata: { session_id: '4711', turn_id: turn } };
  }

  say({ id, metadata }: Request, text: string, end = true): Exchange {
    return this.send(MESSAGE.ttsText, { request_id: id, text, text_input_end: end, metadata });
  }

  flush(): Exchange {
    return this.send(MESSAGE.ttsFlush, { flush_id: `flush-${this.entries.length}`, metadata: { session_id: '4711' } });
  }

  /** Gives what the addon sent, all of it or since `after`. */
  received(after?: Exchange): Exchange[] {
    return this.entries.slice(after ? this.entries.indexOf(after) + 1 : 0).filter((e) => e.direction === 'received');
  }

  /** Waits for the first message since `after` that `matches`. `what` completes "No … came". */
  async next(what: string, matches: (entry: Exchange) => unknown, after?: Exchange): Promise<Exchange> {
    const asked = this.now();
    for (let index = after ? this.entries.indexOf(after) + 1 : 0; ; ) {
      for (; index < this.entries.length; index++) {
        const entry = this.entries[index];
        if (entry?.direction === 'received' && matches(entry)) return entry;
      }
      this.failIfCrashed();
      const left = Math.min(Math.max(asked, this.lastMessageAt) + this.timeoutMs, asked + LONGEST_WAIT_MS) - this.now();
      if (left <= 0)
        throw new NoAnswer(`No ${what} came in ${Math.round((this.now() - asked) / 1000)} s.`, this.entries);
      await this.change(left);
    }
  }

  /** Waits until the addon has sent nothing but metrics for `ms`. */
  async settle(ms: number): Promise<void> {
    const asked = this.now();
    for (;;) {
      this.failIfCrashed();
      const last = this.entries.findLast(({ direction, name }) => direction !== 'log' && name !== MESSAGE.metrics);
      const left = (last?.t ?? asked) + ms - this.now();
      if (left <= 0) return;
      if (this.now() - asked > LONGEST_WAIT_MS) this.fail('It never stopped sending.', last);
      await this.change(left);
    }
  }

  /** Listens for `ms`, or until a message since `after` `matches`. */
  async listen(ms: number, matches: (entry: Exchange) => unknown, after: Exchange): Promise<Exchange | undefined> {
    const until = this.now() + ms;
    for (;;) {
      const found = this.received(after).find(matches);
      if (found) return found;
      this.failIfCrashed();
      if (this.now() >= until) return undefined;
      await this.change(until - this.now());
    }
  }

  fail(message: string, offending?: Exchange): never {
    throw new AddonFault(message, this.entries, offending);
  }

  /** Stops the addon, since many write their dumps only then, and reads the files that are not empty. */
  async dumps(): Promise<{ name: string; bytes: Buffer }[]> {
    await this.stop();
    const folder = this.dumpFolder ?? '';
    const dumps: { name: string; bytes: Buffer }[] = [];
    for (const name of await readdir(folder)) {
      const stats = await stat(path.join(folder, name));
      if (stats.isFile() && stats.size > 0) dumps.push({ name, bytes: await readFile(path.join(folder, name)) });
    }
    return dumps;
  }

  async stop(): Promise<void> {
    const { node } = this;
    this.node = undefined;
    await node?.stop();
  }

  async dispose(): Promise<void> {
    await this.stop();
    if (this.dumpFolder) await rm(this.dumpFolder, { recursive: true, force: true, maxRetries: 3 });
  }

  private send(name: string, property: JsonObject): Exchange {
    const entry = this.record({ direction: 'sent', name, property });
    this.node?.send(name, property);
    return entry;
  }

  private record(event: Omit<Exchange, 't'>): Exchange {
    const entry = { ...event, t: this.now() };
    this.entries.push(entry);
    this.changes.emit('change');
    return entry;
  }

  private crashed(text: string): void {
    this.crash ??= this.record({ direction: 'log', name: 'crash', property: {}, text });
  }

  private failIfCrashed(): void {
    if (this.crash) this.fail(this.crash.text ?? '', this.crash);
  }

  private async change(ms: number): Promise<void> {
    const timer = setTimeout(() => this.changes.emit('change'), ms);
    await once(this.changes, 'change', { signal: this.context.signal }).finally(() => clearTimeout(timer));
  }

  private now(): number {
    return performance.now() - this.began;
  }
}

export function isEndOf(request: Request): (entry: Exchange) => boolean {
  return ({ name, property }) => name === MESSAGE.ttsAudioEnd && property.request_id === request.id;
}

export function describeError({ property }: Exchange): string {
  return `Error ${property.code}: ${property.message}`;
}
