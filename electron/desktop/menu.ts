import { type MenuItemConstructorOptions, Menu as NativeMenu } from 'electron';
import { z } from 'zod';
import type { Menu } from '../../shared/contract/desktop';

const item = z.object({ id: z.string(), label: z.string(), keys: z.string().optional(), enabled: z.boolean() });
export const menusSchema: z.ZodType<Menu[]> = z.array(
  z.object({ id: z.string(), label: z.string(), sections: z.array(z.array(item)) }),
);

const mac = process.platform === 'darwin';

/** These items do what only the system can. On macOS, text fields get their clipboard keys through their roles. */
const SYSTEM_ITEMS: Record<string, MenuItemConstructorOptions[]> = {
  file: [{ role: mac ? 'close' : 'quit' }],
  edit: mac ? [{ role: 'editMenu' }] : [],
  view: [{ role: 'togglefullscreen' }, { role: 'toggleDevTools' }],
};

export function showMenus(menus: Menu[], run: (id: string) => void): void {
  const template = menus.map((menu): MenuItemConstructorOptions => {
    const own = menu.sections.map((section) =>
      section.map(
        ({ id, label, keys, enabled }): MenuItemConstructorOptions => ({
          id,
          label: label.replaceAll('&', '&&'),
          enabled,
          // macOS always registers an accelerator, and a bare key would then be lost to text fields.
          accelerator: mac && !keys?.includes('Mod') ? undefined : keys?.replace('Mod', 'CmdOrCtrl'),
          registerAccelerator: false,
          click: () => run(id),
        }),
      ),
    );
    const sections = [...own, SYSTEM_ITEMS[menu.id] ?? []].filter((section) => section.length > 0);
    return {
      label: menu.label,
      submenu: sections.flatMap((section, index) => (index === 0 ? section : [{ type: 'separator' }, ...section])),
    };
  });
  NativeMenu.setApplicationMenu(
    NativeMenu.buildFromTemplate(mac ? [{ role: 'appMenu' }, ...template, { role: 'windowMenu' }] : template),
  );
}
