import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('document', {
  noApp: ['Open an app first.', '请先打开一个应用。'],
  goAhead: ['Go ahead', '继续'],
  lost: ['“{{label}}” was taken back. {{reason}}', '“{{label}}”已撤回。{{reason}}'],
  overtaken: ['The same file was changed elsewhere first. Try again.', '同一文件已先在别处被修改，请重试。'],
});
