import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('connections', {
  title: ['Connections', '连接'],
  filter: ['Filter connections', '筛选连接'],
  kind: ['Kind', '类型'],
  allKinds: ['All kinds', '所有类型'],
  allGraphs: ['All graphs', '所有图'],
  withInferred: ['Routes in code', '代码中的路由'],
  count: ['{{shown}} of {{all}}', '{{shown}} / {{all}}'],
  graph: ['Graph', '图'],
  from: ['From', '来自'],
  to: ['To', '发往'],
  message: ['Message', '消息'],
  notes: ['Notes', '备注'],
  inCode: ['in code', '代码中'],
  converted: ['converted', '已转换'],
  misfit: ['does not fit', '不匹配'],
  none: ['No connections yet', '还没有连接'],
  noneHint: ['Drag from one node’s port to another’s.', '从一个节点的端口拖到另一个节点的端口。'],
  noMatch: ['No connection matches', '没有匹配的连接'],
  noMatchHint: ['Clear the filters to see them all.', '清除筛选以查看全部。'],
});
