import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('recordings', {
  open: ['Open a recording…', '打开录制…'],
  save: ['Save a recording…', '保存录制…'],
  close: ['Close the recording', '关闭录制'],
  saveTitle: ['Save a recording', '保存录制'],
  saveHint: [
    'One file with the graph, its settings, and the run’s messages and logs. It opens in any Patchbay, with no app or addons. Secrets are masked, but the words of the conversation are in it.',
    '一个文件，包含图、设置以及本次运行的消息和日志。无需应用或插件即可在任何 Patchbay 中打开。密钥已被遮盖，但其中包含对话文字。',
  ],
  withAudio: ['Include audio, which has the microphone’s sound too', '包含音频（也包括麦克风的声音）'],
  saveAction: ['Save', '保存'],
  cancel: ['Cancel', '取消'],
  saving: ['Saving the recording', '正在保存录制'],
  opening: ['Opening {{name}}', '正在打开 {{name}}'],
  tooLargeWithAudio: [
    'With audio, this run is over the {{size}} MB that a recording may be. Save it without audio.',
    '包含音频时，本次运行超过了录制的 {{size}} MB 上限。请不包含音频保存。',
  ],
  tooLarge: [
    'This run is over the {{size}} MB that a recording may be. Run again, and save soon after the fault shows.',
    '本次运行超过了录制的 {{size}} MB 上限。请重新运行，并在故障出现后尽快保存。',
  ],
  recording: ['Recording', '录制'],
  saved: ['saved {{date}}', '保存于 {{date}}'],
  noAudio: ['No audio', '不含音频'],
  cutShort: [
    'The file ends early, so the last part of the run is missing. Ask for it to be sent again.',
    '文件提前结束，运行的最后一部分缺失。请对方重新发送。',
  ],
  play: ['Replay', '回放'],
  pause: ['Pause', '暂停'],
  position: ['Position in the recording', '录制中的位置'],
  speed: ['Speed', '速度'],
  panels: ['Panels', '面板'],
  resize: ['Resize the panels', '调整面板大小'],
  nodeOf: ['Node {{node}}', '节点 {{node}}'],
  settings: ['Settings', '设置'],
  noSettings: ['It has no settings.', '没有任何设置。'],
  ranAs: ['Runs as {{addon}}', '以 {{addon}} 运行'],
  messages: ['Its messages', '它的消息'],
  logs: ['Its logs', '它的日志'],
});
