import { changesSince, pairResults } from '../earlier';
import {
  type CheckResult,
  type Conformance,
  countVerdicts,
  type ScenarioResult,
  type TimelineRow,
  type TrialReport,
  type Verdict,
  type VoiceResult,
} from '../model';
import { checksNotRun, flaggedLines, withScenariosAsChecks } from '../verdict';

export const ARROWS: Record<TimelineRow['direction'], string> = { sent: '→', received: '←', log: '·' };

/** Control characters would act on a terminal, and XML cannot hold them at all. */
export function withoutControls(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

/** Escapes text for HTML and XML, in content and in attributes. */
export function escapeMarkup(text: string): string {
  return withoutControls(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function provenance(date: string): string {
  return `Run on Patchbay's embedded runner on ${date.slice(0, 10)} at ${date.slice(11, 16)} UTC.`;
}

export function summarize(results: { result: Verdict }[]): string {
  const { pass, fail, skip } = countVerdicts(results);
  return `${pass} passed, ${fail} failed, ${skip} skipped`;
}

export function timelineText(rows: TimelineRow[]): string {
  return rows
    .map(({ t, direction, name, summary, offending }) =>
      `${offending ? '>>' : '  '} ${String(t).padStart(6)} ms ${ARROWS[direction]} ${name} ${summary}`.trimEnd(),
    )
    .join('\n');
}

export function scenarioTitle({ name, addon }: ScenarioResult): string {
  return addon ? `${name}, with ${addon}` : name;
}

export function comparisonNote({
  script,
  rounds,
}: {
  script: { name: string; lines: string[] };
  rounds: number;
}): string {
  const times = rounds === 1 ? 'once' : `${rounds} times`;
  return `Script "${script.name}": ${script.lines.length} ${script.lines.length === 1 ? 'line' : 'lines'}, each spoken ${times}.`;
}

export function detailOf({ detail, warning }: Pick<CheckResult, 'detail' | 'warning'>): string {
  return warning ? `${detail} Warning: ${warning}` : detail;
}

/** Says what was tried and what was not, in one line for each. */
export function setupLines(voice: Conformance): string[] {
  const versions = Object.entries(voice.setup?.versions ?? {}).map((entry) => entry.join(' '));
  const lists = { Versions: versions, Settings: voice.setup?.settings ?? [], 'Not run': checksNotRun(voice) };
  return Object.entries(lists).flatMap(([title, items]) => (items.length > 0 ? `${title}: ${items.join(', ')}` : []));
}

export function changeLines(report: TrialReport): string[] {
  const { earlier } = report;
  if (!earlier) return [];
  const conformance = withScenariosAsChecks(report);
  const when = earlier.date ? `the trial of ${earlier.date.slice(0, 16).replace('T', ' ')} UTC` : 'the earlier trial';
  const { length } = pairResults(earlier, conformance);
  if (length === 0) return [`Nothing can be compared with ${when}, which has other voices or checks.`];
  const changes = changesSince(earlier, conformance);
  return [
    `Since ${when}, ${changes.length} of ${length} results changed.`,
    ...changes.map(({ label, name, before, now }) => `${label}, ${name}: ${before} → ${now}`),
  ];
}

/** Lists a compared voice's errors, and then what the sound checks found in its lines. */
export function complaintsAbout(voice: VoiceResult): string[] {
  const flags = flaggedLines(voice).map(
    ({ line, finding }) => `Line ${line}, sound ${finding.severity}: ${finding.message}`,
  );
  return [...voice.errors, ...flags];
}
