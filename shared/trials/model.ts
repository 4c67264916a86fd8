import type { SoundFinding } from '../audio/judge-sound';
import type { JsonObject } from '../model/json';
import type { Audio } from '../model/run-events';
import type { Hearing } from './hearing';

/** A candidate is a voice on trial: an addon, with settings over its defaults. */
export interface Candidate {
  addon: string;
  property: JsonObject;
}

export type Verdict = 'pass' | 'fail' | 'skip';

/** A row of a failure's timeline is one message, or one run of audio frames. */
export interface TimelineRow {
  /** The time is in milliseconds since the addon was launched. */
  t: number;
  direction: 'sent' | 'received' | 'log';
  name: string;
  summary: string;
  offending?: boolean;
}

/** A sound check keeps the audio that it objects to, so that a person can hear it. */
export interface SoundEvidence {
  text: string;
  finding: SoundFinding;
  audio: Audio;
}

export interface CheckResult {
  name: string;
  result: Verdict;
  detail: string;
  ms: number;
  /** The check passed, but this is suspicious. */
  warning?: string;
  /** The check failed, and then passed when it was repeated. Its result is still `fail`. */
  intermittent?: { failed: number; runs: number };
  /** The check is skipped because it ran into the fault that the named check already reports. */
  sameCauseAs?: string;
  /** The failure is a known fault of this package, and not of the addon. */
  faultOf?: string;
  timeline?: TimelineRow[];
  sound?: SoundEvidence;
}

/** This says what was tried, so that the trial can be repeated. */
export interface TrialSetup {
  /** The keys are the names of Patchbay, the addon and its `ten_ai_base`. */
  versions: Record<string, string>;
  /** Each has the form `key: value`, with secrets masked. */
  settings: string[];
}

export interface Conformance {
  addon: string;
  /** The label tells two candidates with one addon apart. */
  label: string;
  checks: CheckResult[];
  setup?: TrialSetup;
  /** The voice's settings have been changed since these checks ran. */
  outdated?: boolean;
}

/** This is what is kept of a trial so that a later one can be compared with it. */
export interface EarlierTrial {
  date?: string;
  voices: { label: string; checks: Pick<CheckResult, 'name' | 'result'>[] }[];
}

export interface Script {
  name: string;
  lines: string[];
}

/** A figure is absent when there was nothing to measure it on. */
export interface VoiceMetrics {
  firstAudioMedianMs?: number;
  firstAudioP95Ms?: number;
  /** This is the time taken over the time spoken, so below 1 is faster than speech. */
  realTimeFactor?: number;
  lengthMs?: number;
  sampleRate?: number;
  /** Loudness is the RMS level. */
  loudnessDbfs?: number;
  peakDbfs?: number;
  clippedSamples?: number;
  leadingSilenceMs?: number;
  flushMs?: number;
  /** This is the share of the words that the offline recogniser heard differently. It can be above 1. */
  wordErrorRate?: number;
}

export interface VoiceResult {
  addon: string;
  label: string;
  metrics: VoiceMetrics;
  errors: string[];
  /** There is one clip for each line of the script, which is null where the voice said nothing. */
  clips: (Audio | null)[];
  /** The sound checks found this in each clip, with the failures first. */
  findings?: SoundFinding[][];
  hearing?: Hearing;
}

export interface Comparison {
  script: Script;
  rounds: number;
  voices: VoiceResult[];
}

export interface ScenarioResult {
  name: string;
  file: string;
  /** This addon was put in the place of the graph's own TTS. */
  addon?: string;
  result: Verdict;
  detail: string;
  /** The scenario passed, but this is suspicious. */
  warning?: string;
  ms: number;
  steps: { step: string; result: Verdict; detail: string }[];
}

/** Nothing in here holds a secret: the backend removes them as it measures. */
export interface TrialResults {
  conformance: Conformance[];
  comparison: Comparison | null;
  scenarios: ScenarioResult[];
}

export interface TrialReport extends TrialResults {
  app: string;
  /** The date is in ISO 8601. */
  date: string;
  /** The report lists what has changed since this trial. */
  earlier?: EarlierTrial;
}

export interface TrialProgress {
  kind: 'conformance' | 'comparison' | 'scenario';
  /** The subject is what is being tried right now. */
  subject: string;
  done: number;
  total: number;
}

export function countVerdicts(results: { result: Verdict }[]): Record<Verdict, number> {
  const counts = { pass: 0, fail: 0, skip: 0 };
  for (const { result } of results) counts[result]++;
  return counts;
}
