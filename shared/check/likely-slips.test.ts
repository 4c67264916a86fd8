import { describe, expect, test } from 'vitest';
import { addon, fields, graph, makeApp, node, selector, standard, wire } from '../format/fixtures/make-app';
import { groupProblems } from '../model/problem-groups';
import { checkApp } from './check-app';
import { ADDRESSES_TTS, convert, dependency, fixed, manifest, one, two, twoVoices } from './fixtures/broken-apps';

const rulesOf = (files, extra = {}) => checkApp(makeApp(files, extra)).map(({ rule }) => rule);

describe('a wire past which the code addresses its message', () => {
  const helper = `
def post(name, to=None):
    data = Data.create(name)
    if to:
        data.set_dests([Loc("", "", to)])
post("say", "tts")
`;

  test.each([
    ['a helper', helper, 'main.py'],
    ['an imported helper', '_send_data(env, "say", "tts")', 'main.py'],
    ['TypeScript', 'const data = Data.Create("say");\ndata.setDests([{ extensionName: "tts" }]);', 'index.ts'],
    [
      'Go',
      'func f() {\n\tdata, _ := ten.NewData("say")\n\tdata.SetDests(ten.Loc{ExtensionName: ten.Ptr("tts")})\n}',
      'a.go',
    ],
    ['code that sends another message by the graph', `${helper}post("log")`, 'main.py'],
  ])('is found in %s', (_, code, file) => expect(rulesOf(twoVoices(code, file))).toEqual(['wire-bypassed']));

  test.each([
    ['also sent unaddressed', `${ADDRESSES_TTS}\nenv.send_data(Data.create("say"))`],
    ['also sent through the helper with no address', `${helper}post("say")`],
    ['also sent through another helper', `${helper}def plain(name):\n    send(Data.create(name))\nplain("say")`],
    ['also addressed by a setting', `${helper}post("say", self.config.target)`],
    ['also addressed to that node', `${helper}post("say", "second")`],
    ['addressed only sometimes', 'data = Data.create("say")\nif direct:\n    data.set_dests([Loc("", "", "tts")])'],
  ])('is fine where the message is %s', (_, code) => expect(rulesOf(twoVoices(code))).toEqual([]));

  test('is fine where the sender may pass the message on', () => {
    expect(rulesOf(twoVoices(ADDRESSES_TTS, 'main.py', wire('tts', 'boss', 'say', 'data')))).toEqual([]);
  });

  test('is only a hint where the addressee alone takes the message, and the receiver lives on others', () => {
    const severity = (api) => {
      const nodes = [node('boss', { addon: 'boss' }), node('tts', { addon: 'taker' }), node('second')];
      const connections = [wire('boss', 'second', 'say', 'data'), wire('tts', 'second')];
      const files = { ...twoVoices(ADDRESSES_TTS), ...addon('taker', api), ...graph({ nodes, connections }) };
      return checkApp(makeApp(files)).find(({ rule }) => rule === 'wire-bypassed').severity;
    };
    expect([severity({ data_in: [{ name: 'say' }] }), severity({})]).toEqual(['info', 'warning']);
  });

  const voices = (names, to) => ({
    ...addon('boss', {}, { 'main.py': ADDRESSES_TTS.replace('say', 'tts_text_input') }),
    ...addon('tts_voice', standard('tts')),
    ...addon('second_voice', standard('tts')),
    ...graph({
      nodes: [
        node('boss', { addon: 'boss' }),
        selector('all', 'tts|second'),
        ...names.map((name) => node(name, { addon: `${name}_voice` })),
      ],
      connections: [wire('boss', to, 'tts_text_input', 'data')],
    }),
  });
  const bypassed = (app) => checkApp(app).find(({ rule }) => rule === 'wire-bypassed');

  test('offers to replace the addressed voice, or to take its name if there is none', () => {
    const { replace } = bypassed(makeApp(voices(['tts', 'second'], 'second')));
    expect(replace).toEqual({ node: 'tts', addon: 'second_voice', spare: 'second' });
    const alone = makeApp(voices(['second'], 'second'));
    expect(bypassed(alone).fixes).toMatchObject([{ edit: { op: 'rename-node', node: 'second', name: 'tts' } }]);
    expect(bypassed(makeApp(voices(['tts', 'second'], { selector: 'all' })))).toBeUndefined();
  });
});

test('a flush for a node that the graph never had is a hint, and one for a renamed node a warning', () => {
  const severity = (other) =>
    checkApp(
      makeApp({
        ...addon('boss', {}, { 'main.py': '_send_cmd(env, "flush", "avatar")' }),
        ...addon(other),
        ...graph({ nodes: [node('a', { addon: 'boss' }), node('b', { addon: other })] }),
      }),
    ).map(({ severity }) => severity);
  expect([severity('notes'), severity('acme_avatar')]).toEqual([['info'], ['warning']]);
});

test('a conversion that keeps an undeclared message is judged by its rules alone', () => {
  const place = { type: 'object', ...fields({ city: 'string', floor: 'int32' }, 'city') };
  const property = { properties: { place, size: { type: 'int32' } }, required: ['place'] };
  const through = (keep_original, ...rules) =>
    rulesOf({
      ...addon('clock', { cmd_in: [{ name: 'ask', property }] }),
      ...graph({
        nodes: [node('a'), node('b', { addon: 'clock' })],
        connections: [
          wire('a', {
            extension: 'b',
            msg_conversion: { ...convert(fixed('ten.name', 'ask'), ...rules), keep_original },
          }),
        ],
      }),
    });
  expect([through(true), through(true, fixed('place.floor', 2))]).toEqual([[], []]);
  expect([through(true, fixed('size', 'big')), through(false)]).toEqual([['msg-incompatible'], ['msg-incompatible']]);
});

test.each([
  [{ base_uri: 'x' }, 'base_url'],
  [{ baseUrl: 'x' }, 'base_url'],
  [{ base_ulr: 'x' }, 'base_url'],
  [{ params: { voice_i: 'x' } }, 'voice_id'],
  [{ uri: 'x' }, 'url'],
  [{ dumb: true }, 'dump'],
  [{ base_uri: 'x', base_url: 'y' }, undefined],
  [{ track_2: 'x', top_k: 1, sid: 1, colour: 'red' }, undefined],
])('the settings %j are a slip for %s', (property, meant) => {
  const api = { property: fields({ base_url: 'string', track_1: 'string', top_p: 'float32' }) };
  const cloud = addon('cloud', api, { 'property.json': { params: { voice_id: 'a' }, url: '', dump: false, uid: 0 } });
  const problems = checkApp(makeApp({ ...cloud, ...one({ addon: 'cloud', property }) }));
  expect(problems.map(({ message }) => /Did you mean "(.*)"/.exec(message)?.[1])).toEqual(meant ? [meant] : []);
});

test('a graph is misplaced wherever TEN does not look, unless the app may keep it for its own code', () => {
  const listed = [{ name: 'g', graph: { nodes: two } }];
  const misplaced = (property) => rulesOf({ ...addon('plain'), 'property.json': property }).includes('graph-misplaced');
  const wrong = [{ ten: { graphs: listed } }, { ten: { nodes: two } }, { predefined_graphs: listed }, { nodes: two }];
  expect(wrong.filter(misplaced)).toEqual(wrong);
  expect(misplaced({ ten: { predefined_graphs: listed }, spare: { nodes: two } })).toBe(false);
  expect(misplaced({ cluster: { nodes: [{ host: 'a' }] } })).toBe(false);
});

test.each([
  [{ api_key: '${env:BLANK|}' }, ['env-blank']],
  [{ api_key: ' ' }, ['key-blank']],
  [{ api_key: '', base_url: 'http://localhost:11434' }, []],
  [{ api_key: '${env:BLANK|}', token: '${env:FILLED|}' }, []],
])('a model with the settings %j has %j', (property, rules) => {
  const files = { ...addon('brain', standard('llm')), ...one({ addon: 'brain', property }) };
  expect(rulesOf(files, { variables: ['BLANK', 'FILLED'] })).toEqual(rules);
});

test('places are grouped by cause, with the shown graph first and set-up after faults', () => {
  const entry = (name, ...more) => ({
    name,
    graph: { nodes: [node(`in_${name}`, { addon: 'remote', property: { id: '${env:ID}' } }), ...more] },
  });
  const predefined_graphs = [entry('one', node('x', { addon: 'gone' })), entry('two'), entry('three')];
  const files = { ...manifest({ dependencies: [dependency] }), 'property.json': { ten: { predefined_graphs } } };
  const grouped = (first) =>
    groupProblems(checkApp(makeApp(files)), first).map(
      ({ kind, places }) => `${kind} ${places.map(({ graph }) => graph)}`,
    );
  expect(grouped()).toEqual(['error one', 'setup one,two,three', 'setup one,two,three']);
  expect(grouped('two')).toEqual(['setup two,one,three', 'setup two,one,three', 'error one']);
});

test('the lock file that tman writes for an app with no dependencies needs no setting up', () => {
  const rules = (lock) => rulesOf({ ...addon('plain'), ...one({}), 'manifest-lock.json': lock });
  expect([rules({ version: 1 }), rules({ version: 1, packages: 3 })]).toEqual([[], ['lock-schema']]);
});
