import type { JsonObject } from '../../../shared/model/json';
import type { Exchange, VoiceTester } from '../voice-tester';
import type { ConfigName } from './configs';

/** The check does not apply to this addon. */
export class Skip extends Error {}

/** What a check works with. Every tester that it starts is stopped for it. */
export interface Bench {
  /** With its variables resolved. Throws `Skip` when there is no such config. */
  config(name: ConfigName): JsonObject;
  has(name: ConfigName): boolean;
  /** A fresh instance of the addon. */
  start(config: ConfigName | JsonObject): Promise<VoiceTester>;
  /** How long an addon must stay silent to count as silent. */
  quietMs: number;
  /** Says that this check only listens to silence from now on, so the next one can begin. */
  letOthersStart(): void;
  /** The entries of every instance so far, this check's included. */
  history(): Exchange[][];
}

/** Resolves with what it saw, or throws `Misbehaviour` or `Skip`. */
export type Check = (bench: Bench) => Promise<string>;
