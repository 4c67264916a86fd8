import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('trace', {
  node: ['Node', '节点'],
  allNodes: ['All nodes', '所有节点'],
  turn: ['Turn', '轮次'],
  allTurns: ['All turns', '所有轮次'],
  greeting: ['Greeting', '问候'],
  turnNumber: ['Turn {{turn}}', '第 {{turn}} 轮'],
  follow: ['Latest', '最新'],
  searching: ['Searching', '正在搜索'],
  unreadable: ['The list could not be read', '无法读取列表'],
  clearFilters: ['Clear filters', '清除筛选'],
  closeDetail: ['Close details', '关闭详情'],
  playLine: ['Play this line again', '重新播放这句话'],
  stopLine: ['Stop playing this line', '停止播放这句话'],
  noSound: ['The audio of this line was not kept.', '这句话的音频未保留。'],
  openRecording: ['Open a log or a recording…', '打开日志或录制…'],
});
