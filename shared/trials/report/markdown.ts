import { metricCells } from '../metric-table';
import type { Comparison, Conformance, ScenarioResult, TrialReport, Verdict } from '../model';
import { verdictOf } from '../verdict';
import { mishearings } from './heard';
import {
  changeLines,
  comparisonNote,
  complaintsAbout,
  detailOf,
  provenance,
  scenarioTitle,
  setupLines,
  summarize,
  timelineText,
  withoutControls,
} from './text';

const VERDICTS: Record<Verdict, string> = { pass: '✅ pass', fail: '❌ fail', skip: '➖ skip' };

/** An underscore inside a word is not emphasis, so names such as `flite_tts` stay readable in the source. */
function plain(text: string): string {
  return withoutControls(text)
    .replace(/\s+/g, ' ')
    .replace(/[\\`*[\]<>|~&#$@]|(?<![a-z0-9])_|_(?![a-z0-9])|:(?=\/\/)/gi, '\\$&');
}

function table([heading = [], ...rows]: string[][]): string {
  const lines = [heading.map(plain), heading.map(() => '---'), ...rows.map((row) => row.map(plain))];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function fenced(text: string): string {
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}text\n${withoutControls(text)}\n${fence}`;
}

function list(lines: string[]): string {
  return lines.map((line) => `- ${plain(line)}`).join('\n');
}

function conformanceBlocks(voice: Conformance): string[] {
  const { label, checks } = voice;
  const heading = [`## Conformance: ${plain(label)}`, `${summarize(checks)}.`, list(setupLines(voice))];
  if (checks.length === 0) return heading;
  return [
    ...heading,
    table([
      ['Check', 'Result', 'Detail'],
      ...checks.map((check) => [check.name, VERDICTS[check.result], detailOf(check)]),
    ]),
    ...checks.flatMap(({ name, timeline }) =>
      timeline ? [`<details><summary>Timeline of ${name}</summary>`, fenced(timelineText(timeline)), '</details>'] : [],
    ),
  ];
}

function comparisonBlocks(comparison: Comparison): string[] {
  const errors = comparison.voices.flatMap((voice) =>
    complaintsAbout(voice).map((error) => `- **${plain(voice.label)}**: ${plain(error)}`),
  );
  return [
    '## Comparison',
    plain(comparisonNote(comparison)),
    table(metricCells(comparison.voices)),
    errors.join('\n'),
    list(mishearings(comparison)),
  ];
}

function scenarioBlocks(scenario: ScenarioResult): string[] {
  const rows = scenario.steps.map(({ step, result, detail }) => [step, VERDICTS[result], detail]);
  return [
    `## Scenario: ${plain(scenarioTitle(scenario))}`,
    `${VERDICTS[scenario.result]}: ${plain(scenario.detail)}`,
    rows.length > 0 ? table([['Step', 'Result', 'Detail'], ...rows]) : '',
  ];
}

export function toMarkdown(report: TrialReport): string {
  const { app, date, conformance, comparison, scenarios } = report;
  const blocks = [
    `# TTS trial of ${plain(app)}`,
    `> ${plain(verdictOf(report).summary)}`,
    provenance(date),
    list(changeLines(report)),
    ...conformance.flatMap(conformanceBlocks),
    ...(comparison ? comparisonBlocks(comparison) : []),
    ...scenarios.flatMap(scenarioBlocks),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
