import { z } from 'zod';
import type { FileKey } from '../model/snapshot';
import { CHECK_NAMES } from '../trials/check-names';
import type { TrialProgress, TrialResults } from '../trials/model';
import { LONGEST_LINE, MOST_LINES } from '../trials/scripts';
import { returns } from './define';
import { jsonObject, name, nothing } from './values';

export interface TrialsState extends TrialResults {
  /** Null while no trial is under way. */
  progress: TrialProgress | null;
}

/** A file in the app's `trials` folder. */
export interface ScenarioFile {
  file: string;
  text: string;
  /** Why it could not be read. */
  unreadable?: string;
}

export const EXTENSION_NAME = /^[a-z][a-z0-9_]{0,63}$/;

const candidates = z.array(z.object({ addon: name, property: jsonObject })).min(1);

/** The three calls that run something resolve when it has ended or was cancelled. One runs at a time. */
export const trialsCalls = {
  'trials.current': returns<TrialsState>()(nothing),
  'trials.conformance': returns()(z.object({ candidates, checks: z.array(z.enum(CHECK_NAMES)).min(1) })),
  'trials.compare': returns()(
    z.object({
      candidates,
      script: z.object({ name, lines: z.array(z.string().min(1).max(LONGEST_LINE)).min(1).max(MOST_LINES) }),
      rounds: z.int().min(1).max(20),
    }),
  ),
  'trials.runScenarios': returns()(z.object({ files: z.array(name).min(1) })),
  'trials.cancel': returns()(nothing),
  'trials.scenarios': returns<ScenarioFile[]>()(nothing),
  /** Without `file`, it makes a new one that is named after the scenario. */
  'trials.saveScenario': returns<{ file: string }>()(z.object({ file: name.optional(), text: z.string().max(1e6) })),
  'trials.createTts': returns<{ folder: FileKey }>()(z.object({ name, language: z.enum(['nodejs', 'python']) })),
};

export interface TrialsEvents {
  /** Only the parts that changed, since a comparison carries its audio. */
  'trials.changed': Partial<TrialsState>;
}
