import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('compare', {
  command: ['Compare with another graph…', '与另一个图比较…'],
  pick: ['Compare {{graph}} with…', '将 {{graph}} 与哪个图比较…'],
  placeholder: ['Search graphs', '搜索图'],
  noOther: [
    'No other graph matches. Duplicate this one to try a change.',
    '没有其他匹配的图。可先创建此图的副本再修改。',
  ],
  title: ['Compare', '比较'],
  before: ['First graph', '第一个图'],
  after: ['Second graph', '第二个图'],
  swap: ['Swap the two', '交换两者'],
  close: ['Close comparison', '关闭比较'],
  differences: ['Differences', '差异'],
  nodes: ['Nodes', '节点'],
  wires: ['Wires', '连线'],
  added: ['Added', '新增'],
  removed: ['Removed', '已移除'],
  changed: ['Changed', '已更改'],
  same: ['No differences', '没有差异'],
  sameHint: [
    'They have the same nodes, wires and settings. Choose another above.',
    '两者的节点、连线和设置相同。可在上方另选一个图。',
  ],
  gone: ['One of these graphs is gone', '其中一个图已不存在'],
  goneHint: ['Choose another above.', '请在上方另选一个图。'],
});
