import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import Markdown from 'react-markdown';
import { expect, test } from 'vitest';
import { decodeWav } from '../../audio/wav';
import type { TrialReport } from '../model';
import { REPORT_FORMATS } from './formats';

const MARKUP = '<img src=x> | [link](http://x.example) **bold** ``` "q" & \u001b[31m\n# heading';
const clip = {
  sampleRate: 8000,
  channels: 1,
  bytesPerSample: 2,
  pcm: Uint8Array.from({ length: 20_000 }, (_, at) => at),
};
const timeline = [
  { t: 5, direction: 'received' as const, name: MARKUP, summary: `\n\`\`\`\n${MARKUP}`, offending: true },
];
const report: TrialReport = {
  app: MARKUP,
  date: '2027-01-02T03:04:05.000Z',
  conformance: [
    {
      addon: MARKUP,
      label: MARKUP,
      checks: [
        { name: 'flush', result: 'fail', detail: MARKUP, ms: 1500, timeline },
        { name: 'dump', result: 'skip', detail: MARKUP, ms: 0 },
      ],
    },
  ],
  comparison: {
    script: { name: MARKUP, lines: [MARKUP] },
    rounds: 1,
    voices: [{ addon: MARKUP, label: MARKUP, metrics: { sampleRate: 8000 }, errors: [MARKUP], clips: [clip] }],
  },
  scenarios: [
    {
      name: MARKUP,
      file: MARKUP,
      result: 'pass',
      detail: MARKUP,
      ms: 500,
      steps: [{ step: MARKUP, result: 'pass', detail: MARKUP }],
    },
  ],
};

test.for(['html', 'xml'] as const)('in %s, what an addon wrote stays text', (format) => {
  const text = REPORT_FORMATS[format](report);
  expect(text).toContain('&#60;img src=x&#62;');
  for (const raw of ['<img', '"q"', '\u001b']) expect(text).not.toContain(raw);
});

test('in Markdown, what an addon wrote makes no link, emphasis, heading or table cell', () => {
  const text = REPORT_FORMATS.md(report);
  const html = renderToStaticMarkup(createElement(Markdown, null, text));
  expect(html).not.toMatch(/<a |<img|<strong>bold|<h1>heading/);
  expect(
    text
      .split('\n')
      .find((line) => line.startsWith('| flush'))
      ?.match(/(?<!\\)\|/g),
  ).toHaveLength(4);
});

test('the HTML holds the audio itself, and marks the offending message', () => {
  const html = REPORT_FORMATS.html(report);
  const sources = [...html.matchAll(/ src="data:audio\/wav;base64,([^"]+)"/g)];
  expect(sources.map(([, data]) => decodeWav(Uint8Array.from(Buffer.from(data!, 'base64'))))).toEqual([clip]);
  expect(html).toContain('<mark>');
});

test('JUnit counts checks, voices and scenarios', () => {
  expect(REPORT_FORMATS.xml(report)).toContain('tests="4" failures="2" errors="0" skipped="1" time="2.000">');
});

test.for(['md', 'html', 'xml'] as const)(
  '%s gives the verdict first, and says what was tried and what was not',
  (format) => {
    const setup = { versions: { ten_ai_base: '0.7.41' }, settings: ['voice: slt'] };
    const earlier = { voices: [{ label: MARKUP, checks: [{ name: 'flush', result: 'pass' as const }] }] };
    const text = REPORT_FORMATS[format]({ ...report, earlier, conformance: [{ ...report.conformance[0]!, setup }] });
    expect(text).toMatch(
      /Fail: .*fails flush.*flush: pass → fail.*ten_ai_base 0.7.41.*voice: slt.*Not run: .*sound_rate/s,
    );
  },
);

test.for(['html', 'md'] as const)('in %s, a voice that only played scenarios has no table of checks', (format) => {
  const heading = /\bCheck\b/;
  const conformance = [{ addon: 'a', label: 'a', checks: [] }];
  expect(REPORT_FORMATS[format](report)).toMatch(heading);
  expect(REPORT_FORMATS[format]({ ...report, conformance })).not.toMatch(heading);
});
