import { countVerdicts, type ScenarioResult, type TimelineRow, type Verdict } from '../model';

export const ARROWS: Record<TimelineRow['direction'], string> = { sent: '→', received: '←', log: '·' };

/** Control characters would act on a terminal, and XML cannot hold them at all. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

/** For HTML and XML, in content and in attributes. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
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
