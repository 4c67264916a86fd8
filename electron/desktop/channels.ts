export const CHANNELS = {
  call: 'patchbay:call',
  event: 'patchbay:event',
  chooseFolder: 'patchbay:choose-folder',
  setMenus: 'patchbay:set-menus',
  menuCommand: 'patchbay:menu-command',
  closeRequested: 'patchbay:close-requested',
  closeWindow: 'patchbay:close-window',
} as const;
