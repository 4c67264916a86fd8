import { defineStrings } from '../ui/i18n/strings';

export const t = defineStrings('core', {
  'menu.file': ['File', '文件'],
  'menu.edit': ['Edit', '编辑'],
  'menu.view': ['View', '视图'],
  'menu.graph': ['Graph', '图'],
  'menu.run': ['Run', '运行'],
  'menu.help': ['Help', '帮助'],
  actions: ['Actions', '操作'],
});
