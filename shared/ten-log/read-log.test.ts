import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { inEnglish } from '../diagnosis/causes';
import { type Form, read, traceback, WrittenLog } from './fixtures/written-log';
import { LOG_LIMITS } from './read-log';

const FORMS: Form[] = ['plain', 'coloured', 'json', 'old'];
const REFUSED = traceback('acme_llm2_python', 'acme.AuthError: status 401, no such key');
const refusedKey = (log: WrittenLog) =>
  log.start().hear('Hello').node('brain', 'ERROR', `[LLM2Base] stream error (rid=1):\n${REFUSED}`, 'llm2.py').stop();
const uncaught = (addon: string, exception: string) =>
  `Uncaught exception: x \ntraceback: ${traceback(addon, exception)}`;

/** Each has the log, its one finding's cause and node, and words that both its sentence and its line have. */
const FAULTS: [string, (log: WrittenLog) => WrittenLog, string, string | undefined, string][] = [
  ['a refused key in a traceback', refusedKey, 'keyRefused', 'brain', 'status 401'],
  [
    'a key that is refused before anyone speaks',
    (log) => log.start().voiceError('invalid_api_key', -1000).voiceError('invalid_api_key', -1000),
    'keyRefused',
    'mouth',
    'invalid_api_key',
  ],
  [
    'a recogniser that cannot connect',
    (log) => log.start().node('ears', 'INFO', 'send asr_error: {"code": 1000, "message": "no route"}', 'asr.py').stop(),
    'reported',
    'ears',
    'no route',
  ],
  [
    'a voice that fails in a later turn',
    (log) => log.start().turn().hear('More').answer('Yes.').voiceError('quota used up').wait(9000).turn().stop(),
    'reported',
    'mouth',
    'quota used up',
  ],
  [
    'a voice that hangs',
    (log) => log.start().hear('Hi').answer('Yes.').wait(8000).stop(),
    'noAudio',
    'mouth',
    'tts_text_input',
  ],
  [
    'an unset variable',
    (log) =>
      log
        .load()
        .step('brain', 'on_configure() done')
        .step('ears', 'on_configure() done')
        .runtime('INFO', 'Environment variable PROXY is not found, using default value .', 'ears')
        .runtime('ERROR', 'Environment variable PERSONA is not found, neither default value is provided.', 'brain'),
    'nodeVariableUnset',
    'brain',
    'PERSONA',
  ],
  [
    'a setting of the wrong type',
    (log) =>
      log
        .load()
        .runtime('WARN', '[ears] Invalid property: the required properties are absent: rate', 'ears')
        .print('40(42) check@/src/on_xxx.c:64 Invalid property.\nBacktrace dump is disabled.'),
    'settingRefused',
    'ears',
    'absent: rate',
  ],
  [
    'a refused file',
    (log) =>
      log.print('[TEN][ERROR] Failed to set metadata for app(), 5 is no string @ /ten/uri\n{"uri":5} is bad\n\n'),
    'fileRefused',
    undefined,
    '5 is no string @ /ten/uri',
  ],
  [
    'a failed import, after which another node crashes',
    (log) =>
      log
        .print(traceback('wavy', "ImportError: cannot import name 'Wave'", '<module>'))
        .runtime('ERROR', 'Failed to load the addon wavy using all addon loaders')
        .runtime('ERROR', 'Failed to create extension mouth')
        .runtime('ERROR', '[graph-40] Failed to start the graph successfully, shutting it down')
        .node('boss', 'ERROR', uncaught('main_python', 'AttributeError: no agent')),
    'importFailed',
    'mouth',
    "cannot import name 'Wave'",
  ],
  [
    'a syntax error, which Python prints with no heading',
    (log) =>
      log
        .runtime('INFO', 'Failed to load ten_packages.extension.wavy.')
        .print('  File "/app/ten_packages/extension/wavy/__init__.py", line 5\n    def (:\n        ^\nSyntaxError: bad')
        .runtime('ERROR', 'Failed to load the addon wavy using all addon loaders')
        .runtime('ERROR', 'Failed to create extension mouth'),
    'importFailed',
    'mouth',
    'SyntaxError: bad',
  ],
  [
    "an addon's own file that TEN does without",
    (log) => log.runtime('ERROR', 'Failed to set metadata for extension(ears), EOF at line 2').start().turn().stop(),
    'nodeFileRefused',
    'ears',
    'EOF at line 2',
  ],
  [
    'a crash in an app with no log settings',
    (log) =>
      log.print(`[TEN][WARN] [boss] on_init() took 90000 us\n[TEN][ERROR] [boss] ${uncaught('x', 'OSError: full')}`),
    'crashed',
    'boss',
    'OSError: full',
  ],
  [
    'a voice that has not the name that the controller uses',
    (log) => log.load().node('boss', 'INFO', '[MainControlExtension] Sent to TTS: is_final=False, text=Hi.').stop(),
    'noVoiceNamed',
    'boss',
    'text',
  ],
  [
    'a crash',
    (log) => log.start().turn().node('boss', 'ERROR', uncaught('main_python', "KeyError: 'city'")),
    'crashed',
    'boss',
    "KeyError: 'city'",
  ],
  [
    'a Node.js addon that throws',
    (log) =>
      log
        .start()
        .print(
          'x.js:3\n  go();\n  ^\n\nTypeError: no go\n    at f (/app/ten_packages/extension/main_python/x.js:3:3)\n\nNode.js v22.1.0',
        ),
    'crashed',
    'boss',
    'TypeError: no go',
  ],
  [
    'a panic',
    (log) => log.start().print('panic: nil map\n\ngoroutine 1 [running]:\nmain.f()'),
    'appCrashed',
    undefined,
    'nil map',
  ],
  [
    'a missing wire',
    (log) => log.start().turn().unwired('audio_frame', 'pcm_frame', 'mouth').stop(),
    'notWired',
    'mouth',
    'pcm_frame',
  ],
  [
    'a start that hangs',
    (log) => log.load().step('ears', 'on_init()').wait(60_000).stop(),
    'neverStarted',
    'ears',
    'on_init',
  ],
];

describe.each(FORMS)('a log in the %s form', (form) => {
  test.each(FAULTS)('%s is its one finding', async (_, write, cause, node, words) => {
    const written = write(new WrittenLog(form));
    const { findings } = await read(written.text);
    expect(findings.map((found) => [found.cause, found.values.node])).toEqual([[cause, node]]);
    expect(inEnglish(findings[0])).toContain(words);
    expect(written.lines[findings[0].line - 1]).toContain(words);
  });

  test('has no finding when it is healthy, and gives its turns and their latencies', async () => {
    const written = new WrittenLog(form).start().turn().voiceError('idle for too long').turn('再见', 'Bye.');
    const { findings, sessions, spokenTurns } = await read(written.voiceError('idle for too long').stop().text);
    expect([findings, spokenTurns]).toEqual([[], 2]);
    const { turns, nodes } = sessions[0].recording.overview;
    expect(turns).toMatchObject([
      { said: "What's the time?", reply: 'It is noon.', outcome: 'spoken', start: 1000 },
      { said: '再见', outcome: 'spoken' },
    ]);
    expect(turns[0].stages).toEqual({ transcript: 1000, token: 1300, sentence: 1310, audio: 1510 });
    expect(nodes).toContainEqual(['mouth', expect.objectContaining({ addon: 'acme_tts_python', state: 'stopped' })]);
  });
});

test('a log that is cut off anywhere has no finding if the whole has none', async () => {
  const { lines } = new WrittenLog().start().turn().turn().stop();
  for (let cut = 1; cut < lines.length; cut++) {
    expect((await read(lines.slice(0, cut).join('\n'))).findings, `to line ${cut}`).toEqual([]);
  }
  for (let cut = 0; cut < lines.findIndex((line) => line.includes('Received')); cut++) {
    expect((await read(lines.slice(cut).join('\n'))).findings, `from line ${cut}`).toEqual([]);
  }
});

test.each<[string, (line: string) => string]>([
  ['Compose', (line) => `agent-1  | ${line}`],
  [
    'Compose with times and the agent server',
    (line) => `\u001b[36magent-1  | \u001b[0m2026-03-03T10:00:00.1Z [room 7] ${line}`,
  ],
  ['Task and the agent server', (line) => `[run-api] [room] ${line}`],
  ["Docker's own file", (line) => JSON.stringify({ log: `${line}\n`, stream: 'stdout', time: '2026-03-03T10:00:00Z' })],
  ["a pod's file", (line) => `2026-03-03T10:00:00.123456789Z stdout F ${line}`],
  ['journalctl', (line) => `Mar  3 10:00:00 box agent[40]: ${line}`],
  ['stern', (line) => `agent-7d9f-xk2 agent [room] ${line}`],
  ['CloudWatch', (line) => `2026-03-03T10:00:00.123000+00:00 ecs/agent/0a1b2c ${line}`],
  ['Heroku', (line) => `2026-03-03T10:00:00.123+00:00 app[web.1]: ${line}`],
  ['a collector with columns', (line) => `2026-03-03 10:00:00.123\thost-4\t${line}`],
  ['Windows', (line) => `${line}\r`],
])('reads through what %s adds to each line', async (_, wrap) => {
  for (const form of FORMS) {
    const { lines, text } = refusedKey(new WrittenLog(form));
    const [{ cause, values, line }] = (await read(text)).findings;
    expect((await read(lines.map(wrap).join('\n'))).findings).toMatchObject([{ cause, values, line }]);
  }
});

test('a first line that is cut inside its prefix does not hide the channels', async () => {
  const text = refusedKey(new WrittenLog())
    .lines.map((line) => `[room 7] ${line}`)
    .join('\n');
  expect((await read(text.slice(3))).findings).toMatchObject([{ cause: 'keyRefused', channel: 'room 7' }]);
});

test.each<[string, (piece: string, last: boolean) => string]>([
  ['Kubernetes', (piece, last) => `2026-03-03T10:00:00.1Z stdout ${last ? 'F' : 'P'} ${piece}`],
  ['Docker', (piece, last) => JSON.stringify({ log: last ? `${piece}\n` : piece, stream: 'stdout' })],
])('joins the pieces in which %s stores a long line', async (_, store) => {
  const { lines } = new WrittenLog().start().turn('so '.repeat(6000)).stop();
  const stored = lines.flatMap((line) =>
    (line.match(/.{1,16384}/g) ?? ['']).map((piece, at, all) => store(piece, at === all.length - 1)),
  );
  const { findings, sessions } = await read(stored.join('\n'));
  expect(stored.length).toBe(lines.length + 1);
  expect(findings).toEqual([]);
  expect(sessions[0].recording.overview.turns).toMatchObject([
    { said: expect.stringMatching(/^so so/), outcome: 'spoken' },
  ]);
});

test("a log's last lines blame no node for a crash in its stop, and say that the start is missing", async () => {
  const frames = traceback('main_python', 'AttributeError: no agent', '_wrapper_on_stop');
  const end = new WrittenLog().node('boss', 'ERROR', `Uncaught exception: x \ntraceback: ${frames}`);
  expect(await read(end.text)).toMatchObject({ findings: [], startMissing: true });
  expect((await read(new WrittenLog().start().text)).startMissing).toBe(false);
});

test("quotes a vendor's code only if it is one, and shows the error on a node that is still starting", async () => {
  for (const [code, error] of [
    ['unknown', 'no route'],
    ['E7', 'E7 no route'],
  ]) {
    const sent = JSON.stringify({ code: 1000, message: 'no route:', vendor_info: { code } });
    const written = new WrittenLog().load().node('ears', 'INFO', `send asr_error: ${sent}`, 'asr.py');
    const { findings, sessions } = await read(written.text);
    expect(findings).toMatchObject([{ values: { error } }]);
    expect(new Map(sessions[0].recording.overview.nodes).get('ears').error).toBe(inEnglish(findings[0]));
  }
});

test('draws no wire that the runtime says is missing', async () => {
  const wiresOf = async (written: WrittenLog) => {
    const { graph, overview, replay } = (await read(written.text)).sessions[0].recording;
    const live = [overview, replay.pictureAt(replay.duration)].map(({ edges }) => edges.map(([, edge]) => edge));
    return [graph.edges, ...live].map((edges) => edges.some(({ name }) => name === 'pcm_frame'));
  };
  const call = () => new WrittenLog().start().node('agora_rtc', 'INFO', 'joined').turn();
  expect(await wiresOf(call())).toEqual([true, true, true]);
  expect(await wiresOf(call().unwired('audio_frame', 'pcm_frame', 'mouth'))).toEqual([false, false, false]);
});

test('reads gzip and UTF-16, and says what a file is not', async () => {
  const { text } = refusedKey(new WrittenLog());
  const { findings } = await read(text);
  expect((await read(gzipSync(text))).findings).toEqual(findings);
  expect((await read(Buffer.from(`\ufeff${text}`, 'utf16le'))).findings).toEqual(findings);
  await expect(read(gzipSync(text).subarray(0, 300))).rejects.toThrow('agent.log is a gzip file that is damaged');
  await expect(read('')).rejects.toThrow('agent.log is empty');
  await expect(read('Dear support,\nit is silent.')).rejects.toThrow('neither a Patchbay recording nor a TEN log');
});

test("tells the agent server's channels apart, though their lines alternate", async () => {
  const [good, bad] = [new WrittenLog('json', 50).start().turn().stop(), refusedKey(new WrittenLog('json', 70))];
  const lines = good.lines.flatMap((line, at) => [
    `[${at < 3 ? '-' : 'good'}] ${line}`,
    ...(at < bad.lines.length ? [`[bad] ${bad.lines[at]}`] : []),
    '[GIN] 2026/03/03 - 10:00:00 | 200 | 1ms | 127.0.0.1 | POST "/ping"',
    'The server prints a hint.',
  ]);
  lines.push('2026/03/03 10:00:09 ERROR Worker process failed err="exit status 1" requestId=1');
  const { findings, sessions } = await read(lines.join('\n'));
  expect(findings).toMatchObject([{ cause: 'keyRefused', channel: 'bad' }]);
  expect(lines[findings[0].line - 1]).toContain('status 401');
  expect(sessions.map(({ name, recording }) => [name, recording.overview.turns.map(({ outcome }) => outcome)])).toEqual(
    [
      ['good', ['spoken']],
      ['bad', ['silent']],
      ['agent server', []],
    ],
  );
});

test("a worker's end is the server's finding only when nobody stopped it", async () => {
  const failed = '2026/03/03 10:00:09 ERROR Worker process failed err="signal: killed" requestId=1';
  const stop = '2026/03/03 10:00:08 INFO Worker stop start channelName=a requestId=1';
  expect((await read(failed)).findings).toMatchObject([
    { values: { error: 'Worker process failed err="signal: killed"' } },
  ]);
  expect((await read(`${stop}\n${failed}`)).findings).toEqual([]);
});

test('a container that is started again is a new session, and the same fault is told once', async () => {
  const { findings, sessions } = await read(
    ['a', 'b'].map((id) => refusedKey(new WrittenLog('plain', 7, id)).text).join(''),
  );
  expect(sessions).toHaveLength(2);
  expect(findings).toMatchObject([{ cause: 'keyRefused', times: 2 }]);
});

test('masks a key wherever it stands, once any line has named it', async () => {
  const [named, unnamed] = ['zq81-planted-4471', 'wv52-planted-9083'];
  const written = new WrittenLog()
    .start()
    .node('ears', 'INFO', `using ${named}`)
    .node('brain', 'INFO', `Client initialized with config: ${unnamed}`)
    .node('ears', 'INFO', `config: {'api_key': '${named}'}`)
    .turn(`say ${unnamed}`)
    .voiceError(`invalid key ${named}: 401`, -1000);
  const log = await read(written.text);
  const { reader } = log.sessions[0].recording;
  const pages = await Promise.all(
    (['log', 'message'] as const).map((type) => reader.query({ filter: { type }, offset: 0, limit: 1000 })),
  );
  expect(log.findings).toHaveLength(1);
  expect(JSON.stringify(pages)).toContain('using ••••••••');
  expect(JSON.stringify([log, pages])).not.toContain('planted');
});

test('a long log keeps its start, its end and the lines of its fault', async () => {
  const written = new WrittenLog().start();
  const chatter = (word: string) => Array.from({ length: 3000 }, () => written.node('boss', 'INFO', word));
  chatter('before');
  written.voiceError('invalid_api_key', -1000);
  chatter('after');
  const [{ recording, hasGaps }] = (await read(written.stop().text, { keptBytes: 1_800_000 })).sessions;
  const count = async (text: string) =>
    (await recording.reader.query({ filter: { type: 'log', text }, offset: 0, limit: 1 })).total;
  expect(hasGaps).toBe(true);
  expect([await count('graph resources'), await count('tts_error'), await count('Received')]).toEqual([1, 1, 1]);
  expect(await count('before')).toBeLessThan(1500);
});

test('of many sessions, the one with the fault is kept', async () => {
  const logs = Array.from({ length: 120 }, (_, index) => new WrittenLog('plain', 100 + 10 * index));
  const log = await read(
    logs.map((each, index) => (index === 3 ? refusedKey(each) : each.start().turn()).text).join(''),
  );
  expect([log.sessionCount, log.sessions.length, log.spokenTurns]).toEqual([120, LOG_LIMITS.sessions, 119]);
  expect(log.sessions[0]).toMatchObject({ pid: '130', findings: [{ cause: 'keyRefused' }] });
});
