import type { JsonObject } from '../model/json';
import type { Audio } from '../model/run-events';

/** A voice on trial: an addon, with settings over its defaults. */
export interface Candidate {
  addon: string;
  property: JsonObject;
}

export type Verdict = 'pass' | 'fail' | 'skip';

/** One line of a failure's message timeline. A run of audio frames is one line. */
export interface TimelineRow {
  /** Milliseconds since the addon was launched. */
  t: number;
  direction: 'sent' | 'received' | 'log';
  name: string;
  summary: string;
  offending?: boolean;
}

export interface CheckResult {
  name: string;
  result: Verdict;
  detail: string;
  ms: number;
  timeline?: TimelineRow[];
}

export interface Conformance {
  addon: string;
  /** Tells two candidates with one addon apart. */
  label: string;
  checks: CheckResult[];
}

export interface Script {
  name: string;
  lines: string[];
}

/** A figure is absent when there was nothing to measure it on. */
export interface VoiceMetrics {
  firstAudioMedianMs?: number;
  firstAudioP95Ms?: number;
  /** Time taken over time spoken: below 1 is faster than speech. */
  realTimeFactor?: number;
  lengthMs?: number;
  sampleRate?: number;
  /** RMS level. */
  loudnessDbfs?: number;
  peakDbfs?: number;
  clippedSamples?: number;
  leadingSilenceMs?: number;
  flushMs?: number;
}

export interface VoiceResult {
  addon: string;
  label: string;
  metrics: VoiceMetrics;
  errors: string[];
  /** One for each line of the script, null where the voice said nothing. */
  clips: (Audio | null)[];
}

export interface Comparison {
  script: Script;
  rounds: number;
  voices: VoiceResult[];
}

export interface ScenarioResult {
  name: string;
  file: string;
  /** The addon that was put in the place of the graph's own TTS. */
  addon?: string;
  result: Verdict;
  detail: string;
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
  /** ISO 8601. */
  date: string;
}

export interface TrialProgress {
  kind: 'conformance' | 'comparison' | 'scenario';
  /** What is being tried right now. */
  subject: string;
  done: number;
  total: number;
}

export function countVerdicts(results: { result: Verdict }[]): Record<Verdict, number> {
  const counts = { pass: 0, fail: 0, skip: 0 };
  for (const { result } of results) counts[result]++;
  return counts;
}
