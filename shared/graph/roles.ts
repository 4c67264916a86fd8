import type { StandardInterface } from '../model/api';
import { type Api, type Direction, findMessage, type MessageKind } from '../model/api';
import type { Addon, FlatGraph, Role } from '../model/app';
import { MESSAGE } from '../model/message-names';
import type { CodeFacts } from '../model/snapshot';

const BY_INTERFACE: Record<StandardInterface, Role> = { asr: 'asr', llm: 'llm', mllm: 'realtime', tts: 'tts' };

const BY_BASE_CLASS: [RegExp, Role][] = [
  [/LLMTool\w*Extension/, 'tool'],
  [/MLLM\w*Extension/, 'realtime'],
  [/LLM\w*Extension/, 'llm'],
  [/TTS\w*Extension/, 'tts'],
  [/ASR\w*Extension/, 'asr'],
];

const BY_WORD = (
  [
    ['tools?', 'tool'],
    ['main|controller', 'control'],
    ['rtc|webrtc|websocket_server|transport', 'transport'],
    ['tts\\d*', 'tts'],
    ['asr\\d*|stt', 'asr'],
    ['mllm|v2v|realtime', 'realtime'],
    ['llm\\d*|chatgpt', 'llm'],
  ] as const
).map(([words, role]) => [new RegExp(`(?:^|_)(?:${words})(?:_|$)`, 'i'), role] as const);

/** WebRTC also lends its name to the filters that come from its code, such as `webrtc_vad_cpp`. */
const AUDIO_FILTER = /(?:^|_)(?:vad|aec|agc|ns|apm|denoiser?)(?:_|$)/i;

export function roleByName(name: string): Role | undefined {
  return BY_WORD.find(
    ([pattern, role]) => pattern.test(name) && !(role === 'transport' && AUDIO_FILTER.test(name)),
  )?.[1];
}

type Has = (direction: Direction, kind: MessageKind, name: string) => boolean;

function roleByMessages(has: Has): Role | undefined {
  const [takesAudio, givesAudio] = [has('in', 'audio_frame', MESSAGE.audio), has('out', 'audio_frame', MESSAGE.audio)];
  const directs =
    has('out', 'data', MESSAGE.ttsText) ||
    has('out', 'cmd', MESSAGE.chatCompletion) ||
    has('out', 'data', MESSAGE.realtimeRespond);
  const listens = has('in', 'data', MESSAGE.asrResult) || has('in', 'data', MESSAGE.realtimeHeard);
  if (listens && (has('out', 'data', MESSAGE.ttsText) || (directs && has('in', 'cmd', MESSAGE.userJoined))))
    return 'control';
  // An avatar may be sent the text too, but it gets its audio from a voice.
  if (has('in', 'data', MESSAGE.ttsText) && givesAudio && !takesAudio) return 'tts';
  // A transport may have a recogniser built in, as `agora_rtc` has, so it is asked about first.
  if (has('out', 'cmd', MESSAGE.userJoined) && (takesAudio || givesAudio)) return 'transport';
  if (has('out', 'data', MESSAGE.realtimeSaid)) return 'realtime';
  if (has('out', 'data', MESSAGE.asrResult) && takesAudio) return 'asr';
  if (has('in', 'cmd', MESSAGE.chatCompletion)) return 'llm';
  if (has('out', 'cmd', MESSAGE.toolRegister)) return 'tool';
  return undefined;
}

/** These names say more than a manifest, which lists all that a transport or a controller could ever do. */
function roleByTellingName(name: string): Role | undefined {
  const role = roleByName(name);
  return role === 'control' || role === 'transport' ? role : undefined;
}

/** Gives what an addon is by itself. An interface or a base class settles that, whatever graph it is put in. */
export function addonRole(
  name: string,
  api: Api,
  standard: StandardInterface[],
  code: CodeFacts,
): Pick<Addon, 'role' | 'fixedRole' | 'legacyTts'> {
  const has: Has = (direction, kind, message) => findMessage(api, direction, kind, message) !== undefined;
  const fixed =
    (standard[0] && BY_INTERFACE[standard[0]]) ??
    BY_BASE_CLASS.find(([pattern]) => code.baseClasses.some((base) => pattern.test(base)))?.[1];
  const role =
    fixed ??
    roleByTellingName(name) ??
    roleByMessages(has) ??
    roleByName(name) ??
    (new Set(code.routes.map((route) => route.to)).size > 1 ? 'control' : 'other');
  const legacy =
    role === 'tts' &&
    !has('in', 'data', MESSAGE.ttsText) &&
    (has('in', 'data', MESSAGE.text) || code.baseClasses.includes('AsyncTTSBaseExtension'));
  return { role, ...(fixed && { fixedRole: true }), ...(legacy && { legacyTts: true }) };
}

/** Gives each node the role that it has in this graph. Its wires count for more than its addon's manifest or name. */
export function assignRoles({ nodes, edges }: FlatGraph, addons: ReadonlyMap<string, Addon>): void {
  const open = nodes.filter(({ addon }) => !addons.get(addon)?.fixedRole && !roleByTellingName(addon));
  const ports = new Map(open.map(({ id }) => [id, new Set<string>()]));
  for (const { from, to, kind, name } of edges) {
    ports.get(from)?.add(`out ${kind} ${name}`);
    ports.get(to)?.add(`in ${kind} ${name}`);
  }
  for (const node of open) {
    const has: Has = (direction, kind, name) => ports.get(node.id)?.has(`${direction} ${kind} ${name}`) ?? false;
    node.role = roleByMessages(has) ?? node.role;
    if (node.role !== 'other' || addons.has(node.addon)) continue;
    node.role = has('out', 'cmd', MESSAGE.userJoined) ? 'transport' : (roleByName(node.name) ?? 'other');
  }
}
