import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('document', {
  noApp: ['Open an app first.', '请先打开一个应用。'],
  goAhead: ['Go ahead', '继续'],
  lost: ['“{{label}}” was taken back. {{reason}}', '“{{label}}”已撤回。{{reason}}'],
  overtaken: ['The same file was changed elsewhere first. Try again.', '同一文件已先在别处被修改，请重试。'],
  trustTitle: ['Trust this folder?', '信任此文件夹吗？'],
  trustMessage: [
    '{{root}}\n\nRunning, trying or testing starts the code of this app and its extensions, with your rights and your environment variables. Go on only if you trust where it came from.',
    '{{root}}\n\n运行、试用或测试会以您的权限和环境变量启动此应用及其扩展的代码。请仅在信任其来源时继续。',
  ],
  trustAction: ['Trust and continue', '信任并继续'],
});
