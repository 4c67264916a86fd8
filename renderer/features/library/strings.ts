import { defineStrings } from '../../ui/i18n/strings';

export const t = defineStrings('library', {
  open: ['Addon library…', '插件库…'],
  title: ['Addon library', '插件库'],
  hint: [
    'The addons in these folders are offered in every app. Their code runs when you run a graph that uses them.',
    '这些文件夹中的插件可用于所有应用。运行用到它们的图时，会执行其代码。',
  ],
  loading: ['Looking for addons', '正在查找插件'],
  empty: ['The library is empty', '插件库为空'],
  emptyHint: [
    'Add your checkout of TEN, or let Patchbay clone one.',
    '添加您检出的 TEN 仓库，或让 Patchbay 克隆一份。',
  ],
  folders: ['Library folders', '插件库文件夹'],
  addons_one: ['{{count}} addon', '{{count}} 个插件'],
  addons_other: ['{{count}} addons', '{{count}} 个插件'],
  gone: ['Not found', '未找到'],
  add: ['Add a folder…', '添加文件夹…'],
  chooseTitle: ['Choose a TEN checkout, or any folder with addons', '选择 TEN 仓库或任何包含插件的文件夹'],
  remove: ['Take {{path}} off the list', '从列表中移除 {{path}}'],
  clone: ['Clone TEN’s repository…', '克隆 TEN 仓库…'],
  cloneTitle: ['Clone TEN’s repository?', '克隆 TEN 仓库？'],
  cloneMessage: [
    'Git will download {{address}} into {{folder}}. It takes a few hundred megabytes, and is under TEN’s own licence.',
    'Git 将把 {{address}} 下载到 {{folder}}。它占用数百 MB，并适用 TEN 自己的许可证。',
  ],
  cloneAction: ['Clone', '克隆'],
  cloning: ['Cloning…', '正在克隆…'],
  cancel: ['Cancel', '取消'],
  close: ['Close', '关闭'],
  borrowedFrom: [
    'Its ports, settings and routes are borrowed from the library, and the app’s own copy may differ:',
    '其端口、设置和路由借自插件库，应用自己的版本可能不同：',
  ],

  installCommand: ['Install an addon with tman…', '用 tman 安装插件…'],
  installTitle: ['Install an addon', '安装插件'],
  installHint: [
    'tman downloads it from TEN’s registry, with the app’s other dependencies, and adds it to manifest.json.',
    'tman 会从 TEN 的注册表下载它及应用的其他依赖，并写入 manifest.json。',
  ],
  package: ['Package', '包名'],
  badPackage: [
    'Write a name, or a name and a version such as my_tts@1.2.0.',
    '请输入名称，或名称加版本，如 my_tts@1.2.0。',
  ],
  install: ['Install', '安装'],
  installed: ['Installed {{name}}.', '已安装 {{name}}。'],
  versionKept: [
    'tman kept {{name}} {{version}}. Change its version in manifest.json, and run “tman install” in a terminal.',
    'tman 保留了 {{name}} {{version}}。请在 manifest.json 中修改其版本，再在终端运行“tman install”。',
  ],
  output: ['Output of tman', 'tman 的输出'],
});
