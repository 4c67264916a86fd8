import type { TestAddon } from '../../electron/runner/fixtures/test-agent';
import type { Cause } from '../../shared/diagnosis/causes';
import type { Vendors } from './vendors';

/** One way to break one of TEN's examples. Nodes that are not named in `real` get what a run without keys gives them. */
export interface Break {
  example?: string;
  /** The nodes that run their vendor's addon against loopback, with these settings over the working ones. */
  real?: Record<string, object>;
  /** Each reads `from name to`. */
  cut?: string[];
  wire?: string[];
  rename?: [string, string];
  remove?: string;
  set?: Record<string, object>;
  /** Nodes that run one of the test's own addons. */
  addons?: Record<string, TestAddon>;
  /** A replacement in a file of the controller. */
  patch?: [file: string, from: string, to: string];
  vendors?(vendors: Vendors): unknown;
  /** The greeting is diagnosed, and no line is said. */
  greeting?: boolean;
}

type Expected = [node: string | undefined, cause: Cause, words?: RegExp];

const SIP = 'voice-assistant-sip-twilio';
const REALTIME = 'voice-assistant-realtime';
const TURNS = 'voice-assistant-with-turn-detection';
const NODEJS = 'voice-assistant-nodejs';
const SOCKET = 'websocket-example';
const WRONG = 'wrong/key+5b1e08d47c3a92f6';

const failing =
  (which: string, status: number, message: string, code = '', about = /./) =>
  (vendors: Vendors) => {
    vendors.failure = (vendor, text) =>
      vendor === which && about.test(text) ? { status, error: { message, code } } : undefined;
  };
const streaming =
  (...chunks: NonNullable<Vendors['chunks']>) =>
  (vendors: Vendors) => {
    vendors.chunks = chunks;
  };
const region = (which: string) =>
  failing(which, 403, 'Country, region, or territory not supported', 'unsupported_country_region_territory');
const thought = { delta: { reasoning_content: 'The user greets me, so I could' } };
const call = (name: string) => ({
  delta: { tool_calls: [{ index: 0, id: 'c1', type: 'function', function: { name, arguments: '{}' } }] },
});

/** A voice that does this with each sentence, and ends each request. */
const voice = (code: string): TestAddon => ({
  is: 'tts',
  code: `async onData(env, d) {
    const { request_id, text, text_input_end } = props(d);
    if (text) { ${code} }
    if (text_input_end) env.sendData(data('tts_audio_end', { request_id, reason: 1 }));
  }`,
});
const tool = (code: string): TestAddon => ({
  code: `async onStart(env) { env.sendCmd(cmd('tool_register', { tool: { name: 'look_up', description: '', parameters: [] } })); }
    async onCmd(env, c) { ${code} }`,
});
const RAISE = ['extension.py', 'self.turn_id += 1', 'self.turn_id += {}["no_such_counter"]'] as const;

export const BREAKS: [name: string, Break, Expected][] = [
  ['the voice’s audio is not wired', { cut: ['tts pcm_frame agora_rtc'] }, ['tts', 'audioNotWired']],
  [
    'the voice’s audio goes to the collector',
    { cut: ['tts pcm_frame agora_rtc'], wire: ['tts pcm_frame message_collector'] },
    ['tts', 'audioNotWired'],
  ],
  ['the transcript is not wired', { cut: ['stt asr_result main_control'] }, ['stt', 'notWired']],
  [
    'the transcript goes only to the collector',
    { cut: ['stt asr_result main_control'], wire: ['stt asr_result message_collector'] },
    ['stt', 'notWiredTo', /main_control/],
  ],
  ['the join is not wired', { cut: ['agora_rtc on_user_joined main_control'], greeting: true }, [undefined, 'noJoin']],
  ['the voice is renamed', { rename: ['tts', 'voice'] }, ['main_control', 'renamed', /“voice”/]],
  ['the LLM is renamed', { rename: ['llm', 'brain'] }, ['main_control', 'renamed', /“brain”/]],
  ['the LLM is removed', { remove: 'llm' }, ['main_control', 'noSuchNode', /“llm”/]],
  ['the voice is removed', { remove: 'tts' }, ['main_control', 'noSuchNode', /“tts”/]],
  ['no audio leaves the adapter', { cut: ['streamid_adapter pcm_frame stt'] }, ['stt', 'noAudioWire']],
  [
    'the adapter’s audio wire is misspelt',
    { cut: ['streamid_adapter pcm_frame stt'], wire: ['streamid_adapter pcm_frames stt'] },
    ['stt', 'noAudioWire'],
  ],
  ['no audio reaches the adapter', { cut: ['agora_rtc pcm_frame streamid_adapter'] }, ['stt', 'noAudioWire']],
  ['subscribe_audio is off', { set: { agora_rtc: { subscribe_audio: false } } }, ['agora_rtc', 'notSubscribed']],
  ['publish_audio is off', { set: { agora_rtc: { publish_audio: false } } }, ['agora_rtc', 'notPublished']],

  ['the LLM’s key is wrong', { real: { llm: { api_key: WRONG } } }, ['llm', 'keyRefused', /401/]],
  [
    'the LLM’s variable is not set',
    { real: { llm: { api_key: '${env:NO_SUCH_KEY}' } } },
    ['llm', 'unsetVariable', /NO_SUCH_KEY/],
  ],
  [
    'the LLM is not offered in this region',
    { real: { llm: {} }, vendors: region('chat') },
    ['llm', 'regionRefused', /403/],
  ],
  [
    'the project may not use the model',
    { real: { llm: {} }, vendors: failing('chat', 403, 'Project does not have access to this model') },
    ['llm', 'commandFailed', /403.*access to this model/],
  ],
  [
    'the model does not exist',
    { real: { llm: {} }, vendors: failing('chat', 404, 'The model gpt-9 does not exist') },
    ['llm', 'commandFailed', /gpt-9 does not exist/],
  ],
  [
    'the quota is spent',
    { real: { llm: {} }, vendors: failing('chat', 429, 'You exceeded your current quota') },
    ['llm', 'commandFailed', /429.*quota/],
  ],
  [
    'the LLM’s server is down',
    { real: { llm: {} }, vendors: (vendors) => vendors.close() },
    ['llm', 'commandFailed', /Connection error.*Connect/],
  ],
  [
    'a content filter withholds the reply',
    { real: { llm: {} }, vendors: streaming({ finish: 'content_filter' }) },
    ['llm', 'filtered'],
  ],
  [
    'all tokens go on reasoning',
    { real: { llm: {} }, vendors: streaming(thought, { finish: 'length' }) },
    ['llm', 'tokensSpentReasoning'],
  ],
  [
    'the reply is only reasoning',
    { real: { llm: {} }, vendors: streaming(thought, { finish: 'stop' }) },
    ['llm', 'onlyReasoning'],
  ],
  [
    'the token limit comes first',
    { real: { llm: {} }, vendors: streaming({ finish: 'length' }) },
    ['llm', 'outOfTokens'],
  ],
  ['the reply is empty', { real: { llm: {} }, vendors: streaming({ finish: 'stop' }) }, ['llm', 'emptyReply']],
  ['the LLM hangs', { real: { llm: {} }, vendors: streaming('hang') }, ['llm', 'unanswered', /chat_completion/]],
  [
    'the stream breaks off after a sentence',
    { real: { llm: {} }, vendors: streaming({ delta: { content: 'Here is the first part. And' } }, 'cut') },
    ['llm', 'commandFailed'],
  ],
  [
    'a tool never answers',
    { real: { llm: {} }, addons: { weatherapi_tool_python: tool('') }, vendors: streaming(call('look_up')) },
    ['weatherapi_tool_python', 'unanswered', /tool_call/],
  ],
  [
    'a tool fails',
    {
      real: { llm: {} },
      addons: { weatherapi_tool_python: tool(`await reply(env, c, { detail: 'No such city' }, 1);`) },
      vendors: streaming(call('look_up')),
    },
    ['weatherapi_tool_python', 'commandFailed', /No such city/],
  ],
  [
    'the reply is empty, and a tool has crashed',
    {
      real: { llm: {} },
      addons: { weatherapi_tool_python: { code: `onStart() { throw new Error('Oh'); }` } },
      vendors: streaming({ finish: 'stop' }),
    },
    ['llm', 'emptyReply'],
  ],

  ['the voice’s key is wrong', { real: { tts: { params: { api_key: WRONG } } } }, ['tts', 'keyRefused']],
  [
    'the voice is not offered in this region',
    { real: { tts: {} }, vendors: region('speech') },
    ['tts', 'regionRefused'],
  ],
  [
    'the voice’s server fails',
    { real: { tts: {} }, vendors: failing('speech', 500, 'The server had an error') },
    ['tts', 'logged', /500.*server had an error/],
  ],
  [
    'the first sentence fails',
    { real: { tts: {} }, vendors: failing('speech', 500, 'Cannot say that', '', /^Hello/) },
    ['tts', 'logged', /Cannot say that/],
  ],
  [
    'the last sentence fails',
    { real: { tts: {} }, vendors: failing('speech', 500, 'Cannot say that', '', /story/) },
    ['tts', 'logged', /Cannot say that/],
  ],
  ['a setting of the voice has the wrong type', { real: { tts: { dump: 'yes' } } }, ['tts', 'couldNotStart', /dump/]],
  [
    'the voice logs a 401 as a warning',
    { addons: { tts: voice(`env.logWarn('server rejected the connection: HTTP 401');`) } },
    ['tts', 'keyRefused', /401/],
  ],
  [
    'the voice says nothing and does not tell why',
    { addons: { tts: voice(`env.logWarn('Unhandled option: pitch');`) } },
    ['tts', 'noAudio'],
  ],
  [
    'the voice crashes',
    { addons: { tts: voice(`if (text.startsWith('Hello')) throw new Error('Out of voices');`) } },
    ['tts', 'crashed', /Out of voices/],
  ],

  ['the controller raises', { patch: [...RAISE] }, ['main_control', 'logged', /no_such_counter/]],
  [
    'the controller cannot be imported',
    { patch: ['extension.py', 'import uuid', 'import uuid\nuuid.nothing_here'] },
    ['main_control', 'couldNotStart', /AttributeError.*nothing_here/],
  ],
  [
    'a task of the controller dies',
    { patch: ['agent/llm_exec.py', 'input_json = llm_input.model_dump()', 'input_json = int("seven")'] },
    ['main_control', 'logged', /^[^\n]*: ValueError: invalid literal/],
  ],

  [
    'on the telephone, the voice is renamed',
    { example: SIP, rename: ['tts', 'voice'] },
    ['main_control', 'renamed', /tts_text_input/],
  ],
  [
    'on the telephone, the voice’s audio is not wired',
    { example: SIP, cut: ['tts pcm_frame main_control'] },
    ['tts', 'audioNotWired', /main_control/],
  ],
  [
    'on the telephone, the controller raises',
    { example: SIP, patch: [...RAISE] },
    ['main_control', 'logged', /no_such_counter/],
  ],
  [
    'on the telephone, the reply is filtered',
    { example: SIP, real: { llm: {} }, vendors: streaming({ finish: 'content_filter' }) },
    ['llm', 'filtered'],
  ],
  [
    'the realtime model’s audio is not wired',
    { example: REALTIME, cut: ['v2v pcm_frame agora_rtc'] },
    ['v2v', 'audioNotWired'],
  ],
  [
    'the realtime model is renamed',
    { example: REALTIME, rename: ['v2v', 'model'], greeting: true },
    ['main_control', 'renamed', /“model”/],
  ],
  [
    'the realtime session is announced to nobody',
    { example: REALTIME, cut: ['v2v mllm_server_session_ready main_control'], greeting: true },
    ['v2v', 'notWired'],
  ],
  [
    'the turn detector’s verdict is not wired',
    {
      example: TURNS,
      cut: ['turn_detection text_data main_control'],
      addons: { turn_detection: { code: `async onData(env, d) { env.sendData(data('text_data', props(d))); }` } },
    },
    ['turn_detection', 'notWired'],
  ],
  [
    'the turn detector keeps the line',
    { example: TURNS, addons: { turn_detection: {} } },
    ['turn_detection', 'textHeld'],
  ],
  [
    'the turn detector is renamed',
    { example: TURNS, rename: ['turn_detection', 'detector'] },
    ['main_control', 'noSuchNode', /“turn_detection”/],
  ],
  [
    'under Node.js, the LLM’s key is wrong',
    { example: NODEJS, real: { llm: { api_key: WRONG } } },
    ['llm', 'keyRefused'],
  ],
  ['under Node.js, the voice is renamed', { example: NODEJS, rename: ['tts', 'voice'] }, ['main_control', 'renamed']],
  [
    'over a socket, the voice’s audio is not wired',
    { example: SOCKET, cut: ['tts pcm_frame websocket_server'] },
    ['tts', 'audioNotWired', /websocket_server/],
  ],
];
