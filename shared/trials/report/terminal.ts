import { metricCells } from '../metric-table';
import type { TrialReport } from '../model';
import { comparisonNote, printable, scenarioTitle, summarize, timelineText } from './text';

function columns(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd())
    .join('\n');
}

export function toTerminal({ conformance, comparison, scenarios }: TrialReport): string {
  const blocks = conformance.flatMap(({ label, checks }) => [
    `${label}: ${summarize(checks)}\n${columns(checks.map(({ result, name, detail }) => [result, name, detail]))}`,
    ...checks.flatMap(({ name, timeline }) =>
      timeline && timeline.length > 1 ? `${label}, ${name}:\n${timelineText(timeline)}` : [],
    ),
  ]);
  if (comparison) {
    const errors = comparison.voices.flatMap(({ label, errors }) => errors.map((error) => `  ${label}: ${error}`));
    blocks.push([comparisonNote(comparison), columns(metricCells(comparison.voices)), ...errors].join('\n'));
  }
  for (const scenario of scenarios) {
    const steps = columns(scenario.steps.map(({ result, step, detail }) => [result, step, detail]));
    blocks.push(`Scenario "${scenarioTitle(scenario)}": ${scenario.result}. ${scenario.detail}\n${steps}`.trimEnd());
  }
  return printable(blocks.join('\n\n'));
}
