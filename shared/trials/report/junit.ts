import { formatMetric, METRIC_ROWS } from '../metric-table';
import { countVerdicts, type TrialReport, type Verdict, type VoiceResult } from '../model';
import { escapeMarkup, scenarioTitle, timelineText } from './text';

interface Case {
  name: string;
  result: Verdict;
  detail: string;
  ms?: number;
  body?: string;
}

function totals(cases: Case[]): string {
  const { fail, skip } = countVerdicts(cases);
  const seconds = cases.reduce((sum, { ms = 0 }) => sum + ms / 1000, 0);
  return `tests="${cases.length}" failures="${fail}" errors="0" skipped="${skip}" time="${seconds.toFixed(3)}"`;
}

function testCase(suite: string, { name, result, detail, ms = 0, body }: Case): string {
  const message = escapeMarkup(detail);
  const outcome = {
    pass: `<system-out>${escapeMarkup(body ?? detail)}</system-out>`,
    fail: `<failure message="${message}">${escapeMarkup(body ?? detail)}</failure>`,
    skip: `<skipped message="${message}"/>`,
  }[result];
  return `    <testcase classname="${escapeMarkup(suite)}" name="${escapeMarkup(name)}" time="${(ms / 1000).toFixed(3)}">${outcome}</testcase>`;
}

function voiceCase(voice: VoiceResult): Case {
  const figures = METRIC_ROWS.map((row) => `${row.title}: ${formatMetric(row, voice)}`);
  const [error] = voice.errors;
  return {
    name: voice.label,
    result: error ? 'fail' : 'pass',
    detail: error ?? '',
    body: [...voice.errors, ...figures].join('\n'),
  };
}

export function toJUnit({ app, date, conformance, comparison, scenarios }: TrialReport): string {
  const suites: { name: string; cases: Case[] }[] = [
    ...conformance.map(({ label, checks }) => ({
      name: `conformance.${label}`,
      cases: checks.map((check) => ({ ...check, body: check.timeline && timelineText(check.timeline) })),
    })),
    { name: 'comparison', cases: comparison?.voices.map(voiceCase) ?? [] },
    {
      name: 'scenarios',
      cases: scenarios.map((scenario) => ({
        ...scenario,
        name: scenarioTitle(scenario),
        body: scenario.steps.map(({ step, result, detail }) => `${result} ${step} ${detail}`).join('\n'),
      })),
    },
  ].filter(({ cases }) => cases.length > 0);

  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="${escapeMarkup(app)}" ${totals(suites.flatMap(({ cases }) => cases))}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite name="${escapeMarkup(name)}" timestamp="${date.slice(0, 19)}" ${totals(cases)}>`,
      ...cases.map((item) => testCase(name, item)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
