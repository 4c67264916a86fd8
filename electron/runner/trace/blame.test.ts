import { expect, test } from 'vitest';
import { scriptedRun } from './fixtures/scripted-run';

type Run = ReturnType<typeof scriptedRun>;

const log = (run: Run, node: string, level: any, text: string, category?: string) =>
  run.emit({ type: 'log', node, level, text, category });
const missing = { dropped: { reason: 'no-such-node', detail: 'The graph has no such node.' } } as const;
const say = (run: Run) => run.send('main data tts_text_input tts', { property: { text: 'Hi' } });

/** Has the LLM answer with these results. */
function answer(run: Run, ...results: object[]) {
  const of = run.send('main cmd chat_completion llm');
  for (const [index, property] of results.entries()) {
    run.send('llm cmd_result chat_completion main', {
      property: property as any,
      result: { of, status: 'ok', final: index === results.length - 1 },
    });
  }
}

const text = { type: 'message_content_delta', delta: 'Hi' };
const reasoning = { type: 'message_reasoning_delta', delta: 'Hm' };
const voiceReports = (message: string) => (run: Run) => [
  say(run),
  run.send('tts data error', { property: { message } }),
];

test.each<[string, (run: Run) => unknown, string, string, RegExp?]>([
  [
    'a flush to a missing node',
    (run) => [run.send('main cmd flush gone', missing), answer(run, text, {})],
    'main',
    'noSentence',
  ],
  [
    'a flush that is never answered, but not waited for',
    (run) => [run.send('main cmd flush rtc'), answer(run, text, {})],
    'main',
    'noSentence',
  ],
  [
    'an error that the chain got past',
    (run) => [log(run, 'main', 'error', 'No memory'), answer(run, text, {})],
    'main',
    'noSentence',
  ],
  [
    'a crash off the path',
    (run) => [run.emit({ type: 'node', name: 'x', addon: 'x', role: 'tool', state: 'failed' }), answer(run, {})],
    'llm',
    'emptyReply',
  ],
  ['a 403 for the region', voiceReports('403 unsupported_country_region_territory'), 'tts', 'regionRefused'],
  ['a 403 for the key', voiceReports('403 Forbidden: invalid API key'), 'tts', 'keyRefused'],
  ['a 403 that does not say', voiceReports('HTTP 403'), 'tts', 'reported'],
  ['a number that only looks like a 401', voiceReports('No audio from port :4401 after 401 ms'), 'tts', 'reported'],
  ['a 401 in a warning', (run) => [say(run), log(run, 'tts', 'warn', 'handshake got HTTP 401')], 'tts', 'keyRefused'],
  [
    'a 401 behind a vaguer error',
    (run) => [voiceReports('Synthesis failed')(run), log(run, 'tts', 'warn', 'status 401')],
    'tts',
    'keyRefused',
  ],
  ['a routine warning', (run) => [say(run), log(run, 'tts', 'warn', 'Unhandled data: ping')], 'tts', 'noAudio'],
  ['a finish reason in the result', (run) => answer(run, { finish_reason: 'content_filter' }), 'llm', 'filtered'],
  [
    'reasoning that used up the tokens',
    (run) => answer(run, reasoning, { finish_reason: 'length' }),
    'llm',
    'tokensSpentReasoning',
  ],
  ['reasoning alone', (run) => answer(run, reasoning, {}), 'llm', 'onlyReasoning'],
  [
    'a traceback that is printed a line at a time',
    (run) =>
      ['Traceback (most recent call last):', '  File "a.py", line 1', 'KeyError: 7'].map((line) =>
        log(run, 'main', 'info', line, 'stderr'),
      ),
    'main',
    'logged',
    /: KeyError: 7\.$/,
  ],
])('%s', (_, happen, node, cause, words = /./) => {
  const run = scriptedRun();
  run.emit({ type: 'turn', turn: 1, phase: 'start' });
  run.send('stt data asr_result main', { property: { text: 'Hello', final: true } });
  happen(run);
  run.emit({ type: 'turn', turn: 1, phase: 'end', outcome: 'silent' });
  expect(run.trace.overview().turns).toMatchObject([{ diagnosis: { cause, values: { node } } }]);
  expect(run.trace.diagnose(1)).toMatch(words);
});
