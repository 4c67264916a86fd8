import { metricCells } from '../metric-table';
import type { TrialReport } from '../model';
import { verdictOf } from '../verdict';
import { mishearings } from './heard';
import {
  changeLines,
  comparisonNote,
  complaintsAbout,
  detailOf,
  scenarioTitle,
  setupLines,
  summarize,
  timelineText,
  withoutControls,
} from './text';

function columns(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd())
    .join('\n');
}

export function toTerminal(report: TrialReport): string {
  const { conformance, comparison, scenarios } = report;
  const blocks = conformance.flatMap((voice) => [
    [
      `${voice.label}: ${summarize(voice.checks)}`,
      ...setupLines(voice).map((line) => `  ${line}`),
      columns(voice.checks.map((check) => [check.result, check.name, detailOf(check)])),
    ].join('\n'),
    ...voice.checks.flatMap(({ name, timeline }) =>
      timeline && timeline.length > 1 ? `${voice.label}, ${name}:\n${timelineText(timeline)}` : [],
    ),
  ]);
  if (comparison) {
    const errors = comparison.voices.flatMap((voice) =>
      complaintsAbout(voice).map((line) => `  ${voice.label}: ${line}`),
    );
    blocks.push(
      [comparisonNote(comparison), columns(metricCells(comparison.voices)), ...errors].join('\n'),
      mishearings(comparison).join('\n'),
    );
  }
  for (const scenario of scenarios) {
    const steps = columns(scenario.steps.map(({ result, step, detail }) => [result, step, detail]));
    blocks.push(`Scenario "${scenarioTitle(scenario)}": ${scenario.result}. ${scenario.detail}\n${steps}`.trimEnd());
  }
  return withoutControls(
    [verdictOf(report).summary, changeLines(report).join('\n  '), ...blocks].filter(Boolean).join('\n\n'),
  );
}
