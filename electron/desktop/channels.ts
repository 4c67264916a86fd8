export const CHANNELS = {
  call: 'patchbay:call',
  event: 'patchbay:event',
  chooseFolder: 'patchbay:choose-folder',
  chooseFile: 'patchbay:choose-file',
  setMenus: 'patchbay:set-menus',
  menuCommand: 'patchbay:menu-command',
  closeRequested: 'patchbay:close-requested',
  closeWindow: 'patchbay:close-window',
} as const;
