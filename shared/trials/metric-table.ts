import { isFailure } from '../audio/judge-sound';
import type { VoiceMetrics, VoiceResult } from './model';

interface MetricRow {
  key: keyof VoiceMetrics;
  title: string;
  format(value: number): string;
  lowerIsBetter?: boolean;
}

const milliseconds = (value: number): string => `${Math.round(value)} ms`;
const decibels = (value: number): string => `${value.toFixed(1)} dBFS`;

/** The window, the command line and the reports all show these, in this order. */
export const METRIC_ROWS: MetricRow[] = [
  { key: 'firstAudioMedianMs', title: 'First audio, median', format: milliseconds, lowerIsBetter: true },
  { key: 'firstAudioP95Ms', title: 'First audio, 95th percentile', format: milliseconds, lowerIsBetter: true },
  { key: 'realTimeFactor', title: 'Real-time factor', format: (value) => value.toFixed(3), lowerIsBetter: true },
  {
    key: 'wordErrorRate',
    title: 'Word error rate',
    format: (value) => `${(value * 100).toFixed(1)}%`,
    lowerIsBetter: true,
  },
  { key: 'lengthMs', title: 'Length', format: (value) => `${(value / 1000).toFixed(2)} s` },
  { key: 'sampleRate', title: 'Sample rate', format: (value) => `${value} Hz` },
  { key: 'loudnessDbfs', title: 'Loudness (RMS)', format: decibels },
  { key: 'peakDbfs', title: 'Peak', format: decibels },
  { key: 'clippedSamples', title: 'Clipped samples', format: String, lowerIsBetter: true },
  { key: 'leadingSilenceMs', title: 'Leading silence', format: milliseconds, lowerIsBetter: true },
  { key: 'flushMs', title: 'Silent after flush', format: milliseconds, lowerIsBetter: true },
];

export function formatMetric(row: MetricRow, voice: VoiceResult): string {
  const value = voice.metrics[row.key];
  return typeof value === 'number' ? row.format(value) : '–';
}

function soundsWrong({ findings = [] }: VoiceResult): boolean {
  return findings.flat().some(isFailure);
}

/** Tells whether this voice alone shows the lowest figure of a row where that is good. */
export function isBest(row: MetricRow, voice: VoiceResult, voices: VoiceResult[]): boolean {
  const own = voice.metrics[row.key];
  const rivals = voices.filter(
    (other) => other !== voice && !soundsWrong(other) && typeof other.metrics[row.key] === 'number',
  );
  // Silence and error bodies arrive fastest of all, which is no merit.
  if (!row.lowerIsBetter || soundsWrong(voice) || typeof own !== 'number' || rivals.length === 0) return false;
  return rivals.every((other) => own < (other.metrics[row.key] ?? 0) && formatMetric(row, other) !== row.format(own));
}

/** Gives a heading row, then a row for each metric and one for errors. */
export function metricCells(voices: VoiceResult[]): string[][] {
  return [
    ['Metric', ...voices.map(({ label }) => label)],
    ...METRIC_ROWS.map((row) => [row.title, ...voices.map((voice) => formatMetric(row, voice))]),
    ['Errors', ...voices.map(({ errors }) => String(errors.length))],
  ];
}
