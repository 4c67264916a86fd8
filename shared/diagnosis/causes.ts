import { LOG_CAUSES } from './log-causes';

/** Every diagnosis as one sentence, in English and in Simplified Chinese. */
export const CAUSES = {
  ...LOG_CAUSES,
  unsetVariable: [
    'The chain stopped at {{node}}, which could not start because the variable {{variable}} is not set.',
    '链路在 {{node}} 处中断：变量 {{variable}} 未设置，节点无法启动。',
  ],
  couldNotStart: [
    'The chain stopped at {{node}}, which could not start: {{error}}.',
    '链路在 {{node}} 处中断：节点无法启动（{{error}}）。',
  ],
  crashed: [
    'The chain stopped at {{node}}, which crashed: {{error}}.',
    '链路在 {{node}} 处中断：节点已崩溃（{{error}}）。',
  ],
  starting: [
    'The chain stopped at {{node}}, which had not finished starting.',
    '链路在 {{node}} 处中断：节点尚未完成启动。',
  ],
  noSession: [
    'The chain stopped at {{node}}, whose session with its vendor never became ready; check its key and address.',
    '链路在 {{node}} 处中断：它与服务商的会话始终未就绪，请检查密钥和地址。',
  ],
  inert: [
    'The chain stopped at {{node}}, which is an inert stand-in and passes nothing on.',
    '链路在 {{node}} 处中断：它是不转发任何消息的空替身。',
  ],
  keyRefused: [
    'The chain stopped at {{node}}, whose vendor refused its key: {{error}}.',
    '链路在 {{node}} 处中断：服务商拒绝了它的密钥（{{error}}）。',
  ],
  regionRefused: [
    'The chain stopped at {{node}}, whose vendor does not serve this country or region: {{error}}.',
    '链路在 {{node}} 处中断：服务商不支持当前国家或地区（{{error}}）。',
  ],
  warned: [
    'The chain stopped at {{node}}, which logged a warning: {{error}}.',
    '链路在 {{node}} 处中断：节点在日志中记录了警告（{{error}}）。',
  ],
  reported: [
    'The chain stopped at {{node}}, which reported an error: {{error}}.',
    '链路在 {{node}} 处中断：节点报告了错误（{{error}}）。',
  ],
  logged: [
    'The chain stopped at {{node}}, which logged an error: {{error}}.',
    '链路在 {{node}} 处中断：节点在日志中记录了错误（{{error}}）。',
  ],
  commandFailed: [
    'The chain stopped at {{node}}, which answered {{name}} with an error: {{error}}.',
    '链路在 {{node}} 处中断：它对 {{name}} 返回了错误（{{error}}）。',
  ],
  commandFailedBare: [
    'The chain stopped at {{node}}, which answered {{name}} with an error and gave no reason.',
    '链路在 {{node}} 处中断：它对 {{name}} 返回了错误，且未说明原因。',
  ],
  unanswered: [
    'The chain stopped at {{node}}, which never answered the {{name}} command that {{from}} is waiting for.',
    '链路在 {{node}} 处中断：它始终没有应答 {{from}} 正在等待的 {{name}} 命令。',
  ],
  notWired: [
    'The chain stopped at {{node}}, whose {{name}} is not connected to anything.',
    '链路在 {{node}} 处中断：它的 {{name}} 没有连接到任何节点。',
  ],
  notWiredTo: [
    'The chain stopped at {{node}}, whose {{name}} is not connected to {{to}}.',
    '链路在 {{node}} 处中断：它的 {{name}} 没有连接到 {{to}}。',
  ],
  audioNotWired: [
    'The chain stopped at {{node}}, whose audio ({{name}}) is not connected to {{to}}.',
    '链路在 {{node}} 处中断：它的音频（{{name}}）没有连接到 {{to}}。',
  ],
  noSuchNode: [
    'The chain stopped at {{node}}, whose code sends {{name}} to “{{to}}”, a node that the graph does not have.',
    '链路在 {{node}} 处中断：它的代码把 {{name}} 发往“{{to}}”，但图中没有这个节点。',
  ],
  renamed: [
    'The chain stopped at {{node}}, whose code sends {{name}} to “{{to}}”, but that node is named “{{actual}}” in the graph.',
    '链路在 {{node}} 处中断：它的代码把 {{name}} 发往“{{to}}”，但该节点在图中名为“{{actual}}”。',
  ],
  misfit: [
    'The chain stopped at {{node}}, whose {{name}} does not fit its schema: {{error}}.',
    '链路在 {{node}} 处中断：它的 {{name}} 不符合消息结构（{{error}}）。',
  ],
  conversion: [
    'The chain stopped between {{node}} and {{to}}, where the conversion of {{name}} failed: {{error}}.',
    '链路在 {{node}} 与 {{to}} 之间中断：{{name}} 的转换失败（{{error}}）。',
  ],
  nodeDown: [
    'The chain stopped at {{node}}, which was not running when {{name}} came.',
    '链路在 {{node}} 处中断：{{name}} 到达时节点未在运行。',
  ],
  runFailed: ['The agent stopped before it could speak: {{error}}.', '智能体在发声之前已停止（{{error}}）。'],
  noMicrophone: [
    'The agent heard nothing, because no audio came from {{node}}.',
    '智能体什么也没听到：{{node}} 没有送出音频。',
  ],
  noListener: [
    'The agent heard nothing, because the graph has no speech-to-text or realtime node.',
    '智能体什么也没听到：图中没有语音识别或实时模型节点。',
  ],
  typedOnly: [
    'No words have come of your speech. {{node}} is a stand-in for typed text, and hears only if the offline recogniser is fetched.',
    '尚未从你的语音中识别出文字。{{node}} 是接受键入文字的替身，只有获取离线语音识别后才能听到语音。',
  ],
  noTranscript: [
    'The chain stopped at {{node}}, which gave no final transcript.',
    '链路在 {{node}} 处中断：它没有给出最终转写。',
  ],
  noJoin: [
    'The agent did not greet, because no connection carries on_user_joined from a transport to the node that greets.',
    '智能体没有问候：没有连线把 on_user_joined 从传输节点送到负责问候的节点。',
  ],
  noGreeting: [
    'The agent did not greet, because {{node}} got on_user_joined and sent nothing to be spoken.',
    '智能体没有问候：{{node}} 收到了 on_user_joined，但没有发出要朗读的文字。',
  ],
  noRequest: [
    'The chain stopped at {{node}}, which got the transcript but asked no LLM for a reply.',
    '链路在 {{node}} 处中断：它收到了转写，但没有向大模型请求回复。',
  ],
  emptyReply: [
    'The chain stopped at {{node}}, whose reply had no text.',
    '链路在 {{node}} 处中断：它的回复没有任何文字。',
  ],
  filtered: [
    'The chain stopped at {{node}}, whose vendor’s content filter withheld the reply (finish reason {{reason}}).',
    '链路在 {{node}} 处中断：服务商的内容过滤器拦截了回复（结束原因 {{reason}}）。',
  ],
  outOfTokens: [
    'The chain stopped at {{node}}, which reached its token limit before it gave any text (finish reason {{reason}}); raise max_tokens.',
    '链路在 {{node}} 处中断：尚未给出文字就达到了 token 上限（结束原因 {{reason}}），请调高 max_tokens。',
  ],
  tokensSpentReasoning: [
    'The chain stopped at {{node}}, which spent all its tokens on reasoning (finish reason {{reason}}); raise max_tokens or ask for less reasoning.',
    '链路在 {{node}} 处中断：token 全部用在了推理上（结束原因 {{reason}}），请调高 max_tokens 或减少推理。',
  ],
  onlyReasoning: [
    'The chain stopped at {{node}}, whose reply had reasoning but no text; it may have spent all its tokens on reasoning.',
    '链路在 {{node}} 处中断：回复只有推理而没有文字，token 可能全部用在了推理上。',
  ],
  textHeld: [
    'The chain stopped at {{node}}, which got the user’s words from {{from}} but never gave them back as a finished turn.',
    '链路在 {{node}} 处中断：它从 {{from}} 收到了用户的话，但始终没有作为完整的一轮交回。',
  ],
  noAudioWire: [
    'On TEN’s runtime the agent would be deaf, because no connection takes audio (pcm_frame) from {{from}} to {{node}}.',
    '在 TEN 运行时上智能体将听不到声音：没有连线把音频（pcm_frame）从 {{from}} 送到 {{node}}。',
  ],
  noAudioSource: [
    'On TEN’s runtime the agent would be deaf, because no connection takes audio (pcm_frame) to {{node}}.',
    '在 TEN 运行时上智能体将听不到声音：没有连线把音频（pcm_frame）送到 {{node}}。',
  ],
  notSubscribed: [
    'On TEN’s runtime the agent would be deaf, because subscribe_audio is off on {{node}}.',
    '在 TEN 运行时上智能体将听不到声音：{{node}} 的 subscribe_audio 已关闭。',
  ],
  wouldBeRefused: [
    'TEN’s runtime would refuse this app and start no graph. At {{place}}: {{error}}.',
    'TEN 运行时会拒绝此应用，不启动任何图。位置 {{place}}：{{error}}。',
  ],
  notPublished: [
    'On TEN’s runtime the agent would be mute, because publish_audio is off on {{node}}.',
    '在 TEN 运行时上智能体将无法发声：{{node}} 的 publish_audio 已关闭。',
  ],
  noSentence: [
    'The chain stopped at {{node}}, which got the reply but sent no text to be spoken.',
    '链路在 {{node}} 处中断：它收到了回复，但没有发出要朗读的文字。',
  ],
  noAudio: [
    'The chain stopped at {{node}}, which got {{name}} but made no audio.',
    '链路在 {{node}} 处中断：它收到了 {{name}}，但没有生成音频。',
  ],
  audioSwallowed: [
    'The chain stopped at {{node}}, which got audio from {{from}} but did not pass it on.',
    '链路在 {{node}} 处中断：它收到了 {{from}} 的音频，但没有继续传递。',
  ],
  badSound: [
    'A listener would reject the audio from {{node}}: {{error}}.',
    '听者无法接受 {{node}} 的音频（{{error}}）。',
  ],
  notPlayed: [
    'The audio reached {{node}}, but too late for this turn, so it was not played.',
    '音频已到达 {{node}}，但对本轮来说太晚，因此没有播放。',
  ],
  noMessages: [
    'No audio came back, and no node reported an error; TEN’s own runtime does not show its messages, so run with the bridge or on the embedded runner to see where it stops.',
    '没有收到音频，也没有节点报错；TEN 自身的运行时不显示消息，请使用桥接或内置运行器查看中断位置。',
  ],
} as const satisfies Record<string, readonly [en: string, zh: string]>;

export type Cause = keyof typeof CAUSES;

export interface Diagnosis {
  cause: Cause;
  /** Fills the sentence. `node` is where the chain stopped. */
  values: Record<string, string>;
  /** The entry that shows it best. */
  evidence?: { type: 'message' | 'log'; seq: number };
  /** The fault lies in this part of the audio that `evidence` names. */
  span?: { startMs: number; endMs: number };
  /** It says where, but no fault was seen there. */
  vague?: boolean;
  /** The wire or the node that it blames has changed since, so it may no longer hold. */
  changedSince?: boolean;
}

export function inEnglish({ cause, values }: Diagnosis): string {
  return CAUSES[cause][0].replace(/\{\{(\w+)\}\}/g, (_, name: string) => values[name] ?? '');
}
