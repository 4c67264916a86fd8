import { z } from 'zod';
import type { FileKey } from '../model/snapshot';
import { CHECK_NAMES } from '../trials/check-names';
import type { Candidate, EarlierTrial, TrialProgress, TrialResults } from '../trials/model';
import { LONGEST_LINE, MOST_LINES } from '../trials/scripts';
import { returns } from './define';
import { jsonObject, name, nothing } from './values';

/** These outlive a restart. */
export interface SavedTrials extends TrialResults {
  /** The checks were last run at this time, in ISO 8601. */
  checkedAt?: string;
  /** These are the runs of the checks before that one, with the latest first. */
  earlier: EarlierTrial[];
}

export interface TrialsState extends SavedTrials {
  /** This is null while no trial is under way. */
  progress: TrialProgress | null;
}

export interface ScenarioFile {
  file: string;
  text: string;
  /** This says why the file could not be read. */
  unreadable?: string;
}

export const EXTENSION_NAME = /^[a-z][a-z0-9_]{0,63}$/;

const voices = z.array(z.object({ addon: name, property: jsonObject }));
const candidates = voices.min(1);

/** The three calls that run something resolve when it has ended or was cancelled. One runs at a time. */
export const trialsCalls = {
  'trials.current': returns<TrialsState>()(nothing),
  /** Gives the voices that were last chosen for the open app, or null if none ever were. */
  'trials.chosen': returns<Candidate[] | null>()(nothing),
  'trials.choose': returns()(z.object({ candidates: voices })),
  'trials.conformance': returns()(z.object({ candidates, checks: z.array(z.enum(CHECK_NAMES)).min(1) })),
  'trials.compare': returns()(
    z.object({
      candidates,
      script: z.object({ name, lines: z.array(z.string().min(1).max(LONGEST_LINE)).min(1).max(MOST_LINES) }),
      rounds: z.int().min(1).max(20),
    }),
  ),
  'trials.runScenarios': returns()(z.object({ files: z.array(name).min(1), onTen: z.boolean().optional() })),
  'trials.cancel': returns()(nothing),
  'trials.scenarios': returns<ScenarioFile[]>()(nothing),
  /** Without `file`, it makes a new one that is named after the scenario. */
  'trials.saveScenario': returns<{ file: string }>()(z.object({ file: name.optional(), text: z.string().max(1e6) })),
  'trials.createTts': returns<{ folder: FileKey }>()(z.object({ name, language: z.enum(['nodejs', 'python']) })),
};

export interface TrialsEvents {
  /** The event holds only the parts that changed, since a comparison carries its audio. */
  'trials.changed': Partial<TrialsState>;
}
