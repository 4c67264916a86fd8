import { addressesIn } from '../format/code-facts';
import type { MessageKind } from '../model/api';
import type { Addon, App, ExtensionNode, Role } from '../model/app';
import type { JsonText } from '../model/json';
import { MESSAGE } from '../model/message-names';
import { inside } from '../model/report';
import { Draft } from './draft';
import { objectText } from './text/style';

/** No speech-to-speech model runs offline, so this is the one that a template names when the app has none. */
export const REALTIME_ADDON = 'openai_mllm_python';
/** TEN's controllers send their transcripts through this addon. */
const COLLECTOR_ADDON = 'message_collector2';

interface Part {
  name: string;
  addon: string;
  property: JsonText;
}

type Route = [from: string, kind: MessageKind, name: string, to: string];

const TRANSPORT: Part = {
  name: 'agora_rtc',
  addon: 'agora_rtc',
  property: JSON.stringify({
    app_id: '${env:AGORA_APP_ID|}',
    channel: 'voice_agent',
    subscribe_audio: true,
    publish_audio: true,
    publish_data: true,
  }),
};
const REALTIME: Part = { name: 'v2v', addon: REALTIME_ADDON, property: '{"api_key": "${env:OPENAI_API_KEY}"}' };

const SHARED_ROUTES: Route[] = [
  ['agora_rtc', 'cmd', MESSAGE.userJoined, 'main_control'],
  ['agora_rtc', 'cmd', MESSAGE.userLeft, 'main_control'],
  ['message_collector', 'data', 'data', 'agora_rtc'],
];
const CASCADE_ROUTES: Route[] = [
  ['agora_rtc', 'audio_frame', MESSAGE.audio, 'stt'],
  ['stt', 'data', MESSAGE.asrResult, 'main_control'],
  ['main_control', 'cmd', MESSAGE.chatCompletion, 'llm'],
  ['main_control', 'cmd', MESSAGE.abort, 'llm'],
  ['main_control', 'data', MESSAGE.ttsText, 'tts'],
  ['main_control', 'data', MESSAGE.ttsFlush, 'tts'],
  ['tts', 'audio_frame', MESSAGE.audio, 'agora_rtc'],
];
const REALTIME_ROUTES: Route[] = [
  ['agora_rtc', 'audio_frame', MESSAGE.audio, 'v2v'],
  ['v2v', 'audio_frame', MESSAGE.audio, 'agora_rtc'],
  ...['session_ready', 'input_transcript', 'output_transcript', 'interrupted', 'function_call'].map(
    (event): Route => ['v2v', 'data', `mllm_server_${event}`, 'main_control'],
  ),
];

/** Routes with an end that is not among the parts are left out. */
function bodyOf(parts: Part[], routes: Route[]): JsonText {
  const names = parts.map(({ name }) => name);
  const connections = names.flatMap((extension) => {
    const flows: Partial<Record<MessageKind, unknown[]>> = {};
    for (const [from, kind, name, to] of routes) {
      if (from === extension && names.includes(to))
        flows[kind] = [...(flows[kind] ?? []), { name, dest: [{ extension: to }] }];
    }
    return Object.keys(flows).length > 0 ? [{ extension, ...flows }] : [];
  });
  const nodes = parts.map(({ name, addon, property }) => {
    const [quotedName, quotedAddon] = [name, addon].map((text) => JSON.stringify(text));
    return objectText({
      type: '"extension"',
      name: quotedName,
      addon: quotedAddon,
      extension_group: quotedName,
      property,
    });
  });
  // Settings may be copied with their line breaks, and beside those a list on one line would be kept so.
  return objectText({ nodes: `[\n${nodes.join(',')}]`, connections: JSON.stringify(connections, null, 1) });
}

function addresses(addon: Addon | undefined, node: string): boolean {
  return addressesIn(addon?.code).some(({ to }) => to === node);
}

export function bareRealtimeBody(): JsonText {
  return bodyOf([TRANSPORT, REALTIME], REALTIME_ROUTES);
}

/**
 * Gives the body of a new graph. Each part takes the addon and the settings that the app already uses for that job, and
 * otherwise a bundled addon. A realtime graph's controller may also come from the library.
 */
export function graphTemplate(app: App, template: 'cascade' | 'realtime'): JsonText {
  const draft = new Draft(app);
  const hasModel = (nodes: ExtensionNode[]): boolean => nodes.some(({ role }) => role === 'realtime');
  const lists = app.graphs.map(({ flat }) => flat.nodes);
  const ofThisKind = lists.filter((nodes) => hasModel(nodes) === (template === 'realtime')).flat();
  const used = [...ofThisKind, ...lists.flat()];

  function like(name: string, node: ExtensionNode | undefined): Part | undefined {
    return node && { name, addon: node.addon, property: draft.source(inside(node.place, 'property')) ?? '{}' };
  }
  function offered(name: string, suits: (addon: Addon) => boolean): Part | undefined {
    // TEN's plainest examples call their controller this.
    const addon = [app.addons.get('main_python') ?? [], ...app.addons.values()].flat().find(suits);
    return addon && { name, addon: addon.name, property: '{}' };
  }
  function part(name: string, role: Role, addon: string): Part {
    const node = used.find((other) => other.role === role && !app.addons.get(other.addon)?.legacyTts);
    return like(name, node) ?? { name, addon, property: '{}' };
  }

  const transport =
    like(
      'agora_rtc',
      used.find(({ addon }) => addon === 'agora_rtc'),
    ) ?? TRANSPORT;
  // A controller is written for one kind of graph, so one from the other kind would not do.
  const controller =
    like(
      'main_control',
      ofThisKind.find(({ name }) => name === 'main_control') ?? ofThisKind.find(({ role }) => role === 'control'),
    ) ??
    (template === 'realtime'
      ? offered('main_control', (addon) => addon.role === 'control' && addresses(addon, 'v2v'))
      : undefined);
  const collector = addresses(app.addons.get(controller?.addon ?? ''), 'message_collector')
    ? (like(
        'message_collector',
        used.find(({ name }) => name === 'message_collector'),
      ) ?? offered('message_collector', ({ name }) => name === COLLECTOR_ADDON))
    : undefined;

  if (template === 'realtime') {
    const model =
      like(
        'v2v',
        used.find(({ role }) => role === 'realtime'),
      ) ?? REALTIME;
    const parts = [transport, model, controller, collector].filter((item) => item !== undefined);
    return bodyOf(parts, [...SHARED_ROUTES, ...REALTIME_ROUTES]);
  }
  const spareController =
    [...app.addons.values()].find(
      ({ role, origin }) => role === 'control' && origin !== 'nearby' && origin !== 'library',
    )?.name ?? 'main_control';
  const parts = [
    transport,
    part('stt', 'asr', 'typed_text_asr'),
    controller ?? { name: 'main_control', addon: spareController, property: '{}' },
    part('llm', 'llm', 'scripted_llm'),
    part('tts', 'tts', 'flite_tts'),
  ];
  const transcript: Route[] = collector ? [] : [['main_control', 'data', 'data', 'agora_rtc']];
  return bodyOf(collector ? [...parts, collector] : parts, [...SHARED_ROUTES, ...CASCADE_ROUTES, ...transcript]);
}
