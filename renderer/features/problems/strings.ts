import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('problems', {
  title: ['Problems', '问题'],
  filter: ['Filter problems', '筛选问题'],
  error: ['Error', '错误'],
  warning: ['Warning', '警告'],
  info: ['Hint', '提示'],
  errorCount_one: ['{{count}} error', '{{count}} 个错误'],
  errorCount_other: ['{{count}} errors', '{{count}} 个错误'],
  warningCount_one: ['{{count}} warning', '{{count}} 个警告'],
  warningCount_other: ['{{count}} warnings', '{{count}} 个警告'],
  infoCount_one: ['{{count}} hint', '{{count}} 个提示'],
  infoCount_other: ['{{count}} hints', '{{count}} 个提示'],
  thisGraph: ['Hide other graphs', '隐藏其他图'],
  setVariable: ['Set it…', '设置…'],
  none: ['No problems', '没有问题'],
  noneHint: ['The app is checked again after every edit.', '每次编辑后都会重新检查应用。'],
  noMatch: ['No problem matches', '没有匹配的问题'],
  noMatchHint: ['Clear the filters to see them all.', '清除筛选以查看全部。'],
  showInSource: ['Show in source: {{place}}', '在源码中显示：{{place}}'],
});
