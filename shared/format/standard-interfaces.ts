import type { Api, Block, Direction, MessageKind, MessageSchema, StandardInterface, ValueType } from '../model/api';
import { MESSAGE } from '../model/message-names';

type Fields = Record<string, ValueType>;

const string: ValueType = { type: 'string' };
const bool: ValueType = { type: 'bool' };
const int: ValueType = { type: 'int64' };
const object = (properties: Fields = {}, ...required: string[]): ValueType => ({
  type: 'object',
  properties,
  ...(required.length > 0 && { required }),
});
const listOf = (items: ValueType): ValueType => ({ type: 'array', items });
const block = (properties: Fields = {}): Block => ({ properties, required: [] });

const port =
  (kind: MessageKind, direction: Direction) =>
  (name: string, fields?: Fields, result?: Fields): MessageSchema => ({
    kind,
    direction,
    name,
    property: block(fields),
    ...(result && { result: block(result) }),
  });
const answers = port('cmd', 'in');
const takes = port('data', 'in');
const gives = port('data', 'out');
const hears = (fields: Fields): MessageSchema => port('audio_frame', 'in')(MESSAGE.audio, fields);
const speaks = (fields: Fields): MessageSchema => port('audio_frame', 'out')(MESSAGE.audio, fields);

const ofSession = { metadata: object({ session_id: string }) };
const ofTurn = { metadata: object({ session_id: string, turn_id: int }) };
const timing = { start_ms: int, duration_ms: int };
const endpoint = { url: string, headers: object() };
const dumping = { dump: bool, dump_path: string };
const fromModule = { id: string, module: string };
const request = { request_id: string };
const transcript = { delta: string, content: string, final: bool, ...ofSession };

const health = (scope: Fields): MessageSchema[] => [
  gives('error', {
    ...fromModule,
    code: int,
    message: string,
    vendor_info: object({ vendor: string, code: string, message: string }),
    ...scope,
  }),
  gives('metrics', { ...fromModule, vendor: string, metrics: object(), ...scope }),
];

const reconfigures = (extra: Fields = {}): MessageSchema =>
  answers('update_configs', { ...endpoint, params: object(), dump: bool, ...extra }, { code: int, message: string });

/** This is what the four interfaces of `ten_ai_base` 0.7 declare, for apps in which it is not installed. */
export const STANDARD_INTERFACES: Record<StandardInterface, Api> = {
  asr: {
    property: block({ ...endpoint, ...dumping, auto_connect: bool }),
    messages: [
      hears(ofSession),
      takes(MESSAGE.asrFinalize, { finalize_id: string, ...ofSession }),
      takes('trigger_connect'),
      reconfigures(),
      gives(MESSAGE.asrResult, {
        id: string,
        text: string,
        final: bool,
        ...timing,
        language: string,
        words: listOf(object({ word: string, ...timing, stable: bool })),
        metadata: object({ session_id: string, asr_info: object() }),
      }),
      gives(MESSAGE.asrFinalizeEnd, { finalize_id: string, ...ofSession }),
      ...['connected', 'disconnected'].map((name) => gives(name, { ...fromModule, vendor: string, ...ofSession })),
      ...health(ofSession),
    ],
  },
  llm: {
    property: block(),
    messages: [
      answers(
        MESSAGE.chatCompletion,
        {
          ...request,
          messages: listOf(object()),
          streaming: bool,
          tools: listOf(object({ name: string, description: string, parameters: listOf(object()) }, 'name')),
          parameters: object(),
        },
        { response_id: string, created: int },
      ),
      answers(MESSAGE.abort, request),
      answers('retrieve_prompt', request, { prompt: string }),
      ...health(ofTurn),
    ],
  },
  mllm: {
    property: block(dumping),
    messages: [
      hears(ofSession),
      ...[
        'set_message_context',
        'request_message_item',
        'request_create_response',
        'request_register_tool',
        'function_call_output',
      ].map((name) => takes(`mllm_client_${name}`)),
      speaks(ofSession),
      gives(MESSAGE.realtimeReady, ofSession),
      gives(MESSAGE.realtimeInterrupted, ofSession),
      gives(MESSAGE.realtimeHeard, transcript),
      gives(MESSAGE.realtimeSaid, transcript),
      gives(MESSAGE.realtimeToolCall, { call_id: string, name: string, arguments: string, ...ofSession }),
      ...health(ofTurn),
    ],
  },
  tts: {
    property: block({ ...endpoint, ...dumping, enable_words: bool }),
    messages: [
      takes(MESSAGE.ttsText, { ...request, text: string, text_input_end: bool, ...ofTurn }),
      takes(MESSAGE.ttsFlush, { flush_id: string, ...ofSession }),
      reconfigures({ enable_words: bool }),
      speaks(ofTurn),
      gives(MESSAGE.ttsAudioStart, { ...request, ...ofTurn }),
      gives(MESSAGE.ttsAudioEnd, {
        ...request,
        request_event_interval_ms: int,
        request_total_audio_duration_ms: int,
        reason: int,
        ...ofTurn,
      }),
      gives(MESSAGE.ttsTextResult, {
        ...request,
        text: string,
        ...timing,
        words: listOf(object({ word: string, ...timing }, 'word', 'start_ms', 'duration_ms')),
        text_result_end: bool,
        ...ofTurn,
      }),
      gives(MESSAGE.ttsFlushEnd, { flush_id: string, ...ofSession }),
      ...health(ofTurn),
    ],
  },
};

export function standardInterfaceAt(uri: string): StandardInterface | undefined {
  return /(?:^|\/)(?:ten|nyra)_ai_base\/api\/(asr|llm|mllm|tts)-interface\.json$/.exec(uri)?.[1] as
    | StandardInterface
    | undefined;
}
