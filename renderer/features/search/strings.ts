import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('search', {
  search: ['Search', '搜索'],
  open: ['Search all graphs…', '搜索所有图…'],
  title: ['Search all graphs', '搜索所有图'],
  placeholder: ['A node, message or setting, or > for a command', '节点、消息或设置；输入 > 搜索命令'],
  nothing: ['Nothing matches in any graph. Try fewer words.', '所有图中都没有匹配项，请减少关键词。'],
  graph: ['Graphs', '图'],
  node: ['Nodes', '节点'],
  message: ['Messages', '消息'],
  setting: ['Settings', '设置'],
  command: ['Commands', '命令'],
});
