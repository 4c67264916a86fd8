import type { StandardInterface } from '../model/api';
import { type Api, type Direction, findMessage, type MessageKind } from '../model/api';
import type { Addon, Edge, Role } from '../model/app';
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

export function roleByName(name: string): Role | undefined {
  return BY_WORD.find(([pattern]) => pattern.test(name))?.[1];
}

type Has = (direction: Direction, kind: MessageKind, name: string) => boolean;

function roleByMessages(has: Has): Role | undefined {
  if (has('in', 'data', 'tts_text_input') && has('out', 'audio_frame', 'pcm_frame')) return 'tts';
  if (has('out', 'data', 'asr_result') && has('in', 'audio_frame', 'pcm_frame')) return 'asr';
  if (has('out', 'data', 'mllm_server_output_transcript')) return 'realtime';
  if (has('in', 'cmd', 'chat_completion')) return 'llm';
  if (has('out', 'cmd', 'tool_register')) return 'tool';
  return undefined;
}

/** What an addon declares counts for more than what it is called. */
export function addonRole(
  name: string,
  api: Api,
  standard: StandardInterface[],
  code: CodeFacts,
): Pick<Addon, 'role' | 'legacyTts'> {
  const has: Has = (direction, kind, message) => findMessage(api, direction, kind, message) !== undefined;
  const role =
    (standard[0] && BY_INTERFACE[standard[0]]) ??
    BY_BASE_CLASS.find(([pattern]) => code.baseClasses.some((base) => pattern.test(base)))?.[1] ??
    (roleByName(name) === 'control' ? 'control' : roleByMessages(has)) ??
    roleByName(name) ??
    (new Set(code.routes.map((route) => route.to)).size > 1 ? 'control' : 'other');
  const legacy =
    role === 'tts' &&
    !has('in', 'data', 'tts_text_input') &&
    (has('in', 'data', 'text_data') || code.baseClasses.includes('AsyncTTSBaseExtension'));
  return legacy ? { role, legacyTts: true } : { role };
}

/** For nodes whose addon is missing: the role that their wires give away, by node id. */
export function rolesByWiring(edges: Edge[], ids: ReadonlySet<string>): Map<string, Role> {
  const ports = new Map<string, Set<string>>();
  const note = (id: string, direction: Direction, { kind, name }: Edge): void => {
    if (ids.has(id)) ports.set(id, (ports.get(id) ?? new Set<string>()).add(`${direction} ${kind} ${name}`));
  };
  for (const edge of edges) {
    note(edge.from, 'out', edge);
    note(edge.to, 'in', edge);
  }
  const roles = new Map<string, Role>();
  for (const [id, used] of ports) {
    const has: Has = (direction, kind, name) => used.has(`${direction} ${kind} ${name}`);
    const role = roleByMessages(has) ?? (has('out', 'cmd', 'on_user_joined') ? 'transport' : undefined);
    if (role) roles.set(id, role);
  }
  return roles;
}
