import { isFailure } from '../../audio/judge-sound';
import { formatMetric, METRIC_ROWS } from '../metric-table';
import { countVerdicts, type TrialReport, type Verdict, type VoiceResult } from '../model';
import { flaggedLines, verdictOf } from '../verdict';
import { mishearings } from './heard';
import { changeLines, complaintsAbout, detailOf, escapeMarkup, scenarioTitle, setupLines, timelineText } from './text';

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
  const error = voice.errors[0] ?? flaggedLines(voice).find(({ finding }) => isFailure(finding))?.finding.message;
  return {
    name: voice.label,
    result: error ? 'fail' : 'pass',
    detail: error ?? '',
    body: [...complaintsAbout(voice), ...figures].join('\n'),
  };
}

export function toJUnit(report: TrialReport): string {
  const { app, date, conformance, comparison, scenarios } = report;
  const opening = [verdictOf(report).summary, ...changeLines(report)];
  const suites: { name: string; cases: Case[]; notes?: string[] }[] = [
    ...conformance.map((voice) => ({
      name: `conformance.${voice.label}`,
      notes: [...opening, ...setupLines(voice)],
      cases: voice.checks.map((check) => ({
        ...check,
        detail: detailOf(check),
        body: check.timeline && timelineText(check.timeline),
      })),
    })),
    {
      name: 'comparison',
      cases: comparison?.voices.map(voiceCase) ?? [],
      notes: comparison ? mishearings(comparison) : [],
    },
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
    ...suites.flatMap(({ name, cases, notes }) => [
      `  <testsuite name="${escapeMarkup(name)}" timestamp="${date.slice(0, 19)}" ${totals(cases)}>`,
      ...cases.map((item) => testCase(name, item)),
      ...(notes ? [`    <system-out>${escapeMarkup(notes.join('\n'))}</system-out>`] : []),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
