import type { SoundFinding } from '../../audio/judge-sound';
import { durationMs, toMono } from '../../audio/pcm';
import { encodeWav } from '../../audio/wav';
import type { Audio } from '../../model/run-events';
import { formatMetric, isBest, METRIC_ROWS } from '../metric-table';
import type { CheckResult, Comparison, Conformance, ScenarioResult, TimelineRow, TrialReport } from '../model';
import { verdictOf } from '../verdict';
import { describeHeard, whyNotHeard } from './heard';
import { REPORT_STYLE } from './html-style';
import {
  changeLines,
  comparisonNote,
  complaintsAbout,
  detailOf,
  provenance,
  scenarioTitle,
  setupLines,
  summarize,
  escapeMarkup as text,
  timelineText,
} from './text';

const WAVE_COLUMNS = 240;
/** Whatever a name or a log holds, the page runs no script and loads nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; media-src data:";

function base64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

/** All of one line's clips share a time scale, so that a slower voice looks longer. */
function waveform(audio: Audio, longestMs: number, mark?: SoundFinding): string {
  const samples = toMono(audio);
  const perColumn = Math.ceil((audio.sampleRate * longestMs) / 1000 / WAVE_COLUMNS);
  let strokes = '';
  for (let column = 0; column * perColumn < samples.length; column++) {
    const slice = samples.subarray(column * perColumn, (column + 1) * perColumn);
    const height = Math.max(1, Math.round(100 * slice.reduce((peak, level) => Math.max(peak, Math.abs(level)), 0)));
    strokes += `M${column} -${height}V${height}`;
  }
  const [from = 0, to = 0] = [mark?.startMs, mark?.endMs].map((ms = 0) => (ms / (longestMs || 1)) * WAVE_COLUMNS);
  const marked = mark
    ? `<rect x="${from.toFixed(1)}" y="-100" width="${Math.max(2, to - from).toFixed(1)}" height="200"/>`
    : '';
  return `<svg viewBox="0 -100 ${WAVE_COLUMNS} 200" preserveAspectRatio="none" aria-hidden="true">${marked}<path d="${strokes}"/></svg>`;
}

function player(label: string, audio: Audio, longestMs: number, mark?: SoundFinding): string {
  return `${waveform(audio, longestMs, mark)}<audio controls aria-label="${text(label)}" src="data:audio/wav;base64,${base64(encodeWav(audio))}"></audio>`;
}

function paragraphs(lines: string[]): string {
  return lines.map((line) => `<p>${text(line)}</p>`).join('');
}

function table(headings: string[], rows: string[]): string {
  const heading = headings.map((title) => `<th scope="col">${text(title)}</th>`).join('');
  return `<table><thead><tr>${heading}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table>`;
}

function timeline(rows: TimelineRow[]): string {
  const lines = rows.map((row) =>
    row.offending ? `<mark>${text(timelineText([row]))}</mark>` : text(timelineText([row])),
  );
  return `<details><summary>Timeline</summary><pre>${lines.join('\n')}</pre></details>`;
}

function resultRow(check: Omit<CheckResult, 'ms'>): string {
  const { name, result, timeline: rows, sound } = check;
  const clip = sound
    ? `<div class="clip evidence">${player(name, sound.audio, durationMs(sound.audio), sound.finding)}</div>`
    : '';
  return `<tr><th scope="row">${text(name)}</th><td class="${result}">${result}</td><td>${text(detailOf(check))}${clip}${rows ? timeline(rows) : ''}</td></tr>`;
}

function conformanceSection(voice: Conformance): string {
  const notes = paragraphs([`${summarize(voice.checks)}.`, ...setupLines(voice)]);
  const results = voice.checks.length > 0 ? table(['Check', 'Result', 'Detail'], voice.checks.map(resultRow)) : '';
  return `<h2>Conformance: ${text(voice.label)}</h2>${notes}${results}`;
}

function comparisonSection(comparison: Comparison): string {
  const { voices, script } = comparison;
  const figures = METRIC_ROWS.map((row) => {
    const cells = voices.map((voice) =>
      isBest(row, voice, voices)
        ? `<td><strong>${formatMetric(row, voice)}</strong></td>`
        : `<td>${formatMetric(row, voice)}</td>`,
    );
    return `<tr><th scope="row">${row.title}</th>${cells.join('')}</tr>`;
  });
  const errors = voices.map(
    (voice) =>
      `<td>${voice.errors.length}${complaintsAbout(voice)
        .map((error) => `<div class="error">${text(error)}</div>`)
        .join('')}</td>`,
  );
  const lines = script.lines.map((line, index) => {
    const longest = Math.max(...voices.map(({ clips }) => (clips[index] ? durationMs(clips[index]) : 0)));
    const players = voices.map(({ label, clips, findings, hearing }) => {
      const clip = clips[index];
      const content = clip ? player(label, clip, longest, findings?.[index]?.[0]) : '<span>No audio</span>';
      const heard = hearing?.lines[index];
      return `<div class="clip"><span>${text(label)}</span>${content}</div>${paragraphs(heard ? [describeHeard(heard)] : [])}`;
    });
    return `<h3>${index + 1}. ${text(line)}</h3>\n${players.join('\n')}`;
  });
  return [
    `<h2>Comparison</h2>${paragraphs([comparisonNote(comparison), ...whyNotHeard(comparison)])}`,
    table(
      ['Metric', ...voices.map(({ label }) => label)],
      [...figures, `<tr><th scope="row">Errors</th>${errors.join('')}</tr>`],
    ),
    ...lines,
  ].join('\n');
}

function scenarioSection(scenario: ScenarioResult): string {
  const { result, detail, steps } = scenario;
  const rows = steps.map((step) => resultRow({ ...step, name: step.step }));
  return `<h2>Scenario: ${text(scenarioTitle(scenario))}</h2><p><span class="${result}">${result}</span> ${text(detail)}</p>${rows.length > 0 ? table(['Step', 'Result', 'Detail'], rows) : ''}`;
}

export function toHtml(report: TrialReport): string {
  const { app, date, conformance, comparison, scenarios } = report;
  const verdict = verdictOf(report);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>TTS trial of ${text(app)}</title>
<style>${REPORT_STYLE}</style>
</head>
<body><main>
<h1>TTS trial of ${text(app)}</h1>
<p class="verdict verdict-${verdict.result}">${text(verdict.summary)}</p>
${paragraphs([provenance(date), ...changeLines(report)])}
${comparison ? comparisonSection(comparison) : ''}
${conformance.map(conformanceSection).join('\n')}
${scenarios.map(scenarioSection).join('\n')}
</main></body>
</html>
`;
}
