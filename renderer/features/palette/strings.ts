import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('palette', {
  palette: ['Palette', '插件面板'],
  search: ['Search addons', '搜索插件'],
  noMatch: ['No addon matches', '没有匹配的插件'],
  noMatchHint: ['Try a vendor’s name, or a role such as “speech”.', '试试厂商名称，或“语音”等角色名称。'],
  add: ['Add {{name}}', '添加 {{name}}'],
  addToGraph: ['Add to graph', '添加到图'],
  about: ['About this addon', '关于此插件'],
  bundled: ['Comes with Patchbay', 'Patchbay 自带'],
  borrowed: ['Borrowed from the library', '借自插件库'],
  more: ['More addons…', '更多插件…'],
  install: ['Install {{name}}…', '安装 {{name}}…'],
  in: ['Receives', '接收'],
  out: ['Sends', '发送'],
  noneDeclared: ['Nothing declared', '未声明'],
  loading: ['Loading the README', '正在加载 README'],
  noReadme: ['This addon has no README.', '此插件没有 README。'],
});
