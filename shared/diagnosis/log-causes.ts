/** These are the diagnoses that only the log of TEN's own runtime gives, in English and in Simplified Chinese. */
export const LOG_CAUSES = {
  fileRefused: [
    'TEN refused the app’s property.json or manifest.json: {{error}}.',
    'TEN 拒绝了应用的 property.json 或 manifest.json（{{error}}）。',
  ],
  nodeFileRefused: [
    'TEN refused the property.json or manifest.json of the addon of {{node}}, and went on without it: {{error}}.',
    'TEN 拒绝了 {{node}} 所用插件的 property.json 或 manifest.json，并在没有它的情况下继续运行（{{error}}）。',
  ],
  graphRefused: ['TEN could not start the graph: {{error}}.', 'TEN 无法启动该图（{{error}}）。'],
  variableUnset: [
    'The variable {{variable}} is not set and has no default, so TEN ended the app.',
    '变量 {{variable}} 未设置且没有默认值，TEN 因此终止了应用。',
  ],
  nodeVariableUnset: [
    'The variable {{variable}} is not set and has no default, so {{node}} could not start.',
    '变量 {{variable}} 未设置且没有默认值，{{node}} 因此无法启动。',
  ],
  settingRefused: [
    'TEN refused a setting of {{node}}, which does not fit its addon’s schema: {{error}}.',
    'TEN 拒绝了 {{node}} 的一项设置，它不符合插件的结构定义（{{error}}）。',
  ],
  importFailed: ['The addon {{addon}} could not be imported: {{error}}.', '无法导入插件 {{addon}}（{{error}}）。'],
  addonMissing: [
    'The addon {{addon}} is not installed, does not register under that name, or failed to import with a traceback that the log lacks.',
    '插件 {{addon}} 未安装、没有以该名称注册，或导入失败而日志中缺少其回溯。',
  ],
  noAddon: ['TEN found no addon for the node {{node}}.', 'TEN 找不到节点 {{node}} 的插件。'],
  addonCrashed: [
    'The addon {{addon}} crashed, which ended the app: {{error}}.',
    '插件 {{addon}} 崩溃，应用因此终止（{{error}}）。',
  ],
  appCrashed: ['The app crashed: {{error}}.', '应用已崩溃（{{error}}）。'],
  aborted: ['TEN’s runtime aborted: {{error}}.', 'TEN 运行时异常中止（{{error}}）。'],
  neverStarted: [
    'The chain stopped at {{node}}, which never finished {{step}}.',
    '链路在 {{node}} 处中断：它始终没有完成 {{step}}。',
  ],
  noVoiceNamed: [
    'The chain stopped at {{node}}, whose text no voice logged getting: TEN’s controller sends it to “{{to}}”, and the graph has no node of that name.',
    '链路在 {{node}} 处中断：没有任何语音节点记录收到它的文字。TEN 的控制器把文字发往“{{to}}”，但图中没有这个节点。',
  ],
  noReplyLogged: [
    'The user was heard, but the log shows no spoken reply and no error.',
    '已识别出用户的话，但日志中既没有语音回复，也没有错误。',
  ],
  serverError: ['The agent server reported an error: {{error}}.', '智能体服务器报告了错误（{{error}}）。'],
} as const;
