import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('source', {
  title: ['Source', '源码'],
  show: ['Show in source', '在源码中显示'],
  showOnCanvas: ['Show on the canvas', '在画布上显示'],
  files: ['Files', '文件'],
  editorOf: ['Text of {{file}}', '{{file}} 的文本'],
  typing: ['Edit {{file}}', '编辑 {{file}}'],
  unsaved: ['unsaved', '未保存'],
  readOnly: ['Only the app’s own files and its graphs are edited here.', '此处只能编辑应用自身的文件及其图。'],
  readOnlyMark: ['read-only', '只读'],
  taller: ['Make the editor taller', '增高编辑器'],
  shorter: ['Make the editor shorter', '降低编辑器'],
  unreadable: ['{{file}} cannot be shown', '无法显示 {{file}}'],
  needsConsent: ['Agree to fetch it in the strip under the title bar.', '请在标题栏下方的提示条中同意获取。'],
  notShown: [
    '{{file}} is not one of the app’s JSON files. Open it in your editor.',
    '{{file}} 不是应用的 JSON 文件，请在您的编辑器中打开。',
  ],
  broken: ['{{file}}, line {{line}}: {{message}}', '{{file}} 第 {{line}} 行：{{message}}'],
  showFault: ['Show the fault', '查看错误'],
  undo: ['Undo', '撤销'],
  redo: ['Redo', '重做'],
  commands: ['All commands', '所有命令'],
});
