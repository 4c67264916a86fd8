/** These mean that a listener does not get speech at all, or gets it mixed with what is no speech. */
export const NOT_SPEECH_KINDS = [
  'silence',
  'noise',
  'tone',
  'text',
  'container',
  'sample-format',
  'split-sample',
  'clipping',
] as const;

export type SoundKind =
  | (typeof NOT_SPEECH_KINDS)[number]
  | 'wrong-rate'
  | 'cut-start'
  | 'cut-end'
  | 'missing-speech'
  | 'extra-speech'
  | 'dropout'
  | 'stall';

export interface SoundFinding {
  kind: SoundKind;
  /** A listener would reject a failure. A warning is only suspicious. */
  severity: 'failure' | 'warning';
  message: string;
  /** The place in the audio. */
  startMs: number;
  endMs: number;
}

export interface Span {
  startMs: number;
  endMs: number;
}

export function finding(kind: SoundKind, fails: boolean, message: string, { startMs, endMs }: Span): SoundFinding {
  const severity = fails ? 'failure' : 'warning';
  return { kind, severity, message, startMs: Math.round(startMs), endMs: Math.round(endMs) };
}

export function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(ms < 1000 ? 2 : 1)} s`;
}
