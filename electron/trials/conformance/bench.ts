import type { SoundFinding } from '../../../shared/audio/judge-sound';
import type { JsonObject } from '../../../shared/model/json';
import type { CheckName } from '../../../shared/trials/check-names';
import type { Take } from '../take';
import type { Exchange, VoiceTester } from '../voice-tester';
import type { ConfigName } from './configs';

/** The check does not apply to this addon. */
export class Skip extends Error {}

/** The check can tell nothing, because of a fault that is another check's to report. */
export class Blocked extends Skip {
  constructor(
    message: string,
    readonly by: CheckName,
  ) {
    super(message);
  }
}

/** A check works with this. Every tester that it starts is stopped for it. */
export interface Bench {
  /** Gives a config with its variables resolved, and throws `Skip` when there is none. */
  config(name: ConfigName): JsonObject;
  has(name: ConfigName): boolean;
  /** Starts a fresh instance of the addon. Only the config named `dump` has the dump on. */
  start(config: ConfigName | JsonObject): Promise<VoiceTester>;
  /** An addon must stay silent for this long to count as silent. */
  quietMs: number;
  /** Says that this check only listens to silence from now on, so the next one can begin. */
  releaseVendor(): void;
  /** Gives the entries of every instance so far, this check's included. */
  history(): Exchange[][];
  /** Tells whether that check has failed in this trial. */
  hasFailed(name: CheckName): boolean;
  /** Does work that several checks need only once. A check that is being repeated has it done afresh. */
  once<Result>(work: (bench: Bench) => Promise<Result>): Promise<Result>;
}

export interface SoundOutcome {
  detail: string;
  objection?: { take: Take; finding: SoundFinding };
}

/** A check resolves with what it saw, or throws `AddonFault` or `Skip`. */
export type Check = (bench: Bench) => Promise<string | SoundOutcome>;
