import { Library, PackagePlus } from 'lucide-react';
import type { Feature } from '../../core/feature';
import { BorrowedNote } from './borrowed-note';
import { installAddon } from './install-dialog';
import { showLibrary } from './library-dialog';
import { t } from './strings';
import './library.css';

export const feature: Feature = {
  sections: [{ slot: 'inspector.node', Content: BorrowedNote }],
  services: { 'library.install': installAddon },
  commands: [
    { id: 'library.open', label: () => t('open'), icon: Library, menu: 'file', order: 800, run: showLibrary },
    {
      id: 'library.install',
      label: () => t('installCommand'),
      icon: PackagePlus,
      menu: 'file',
      order: 805,
      when: ({ app }) => app !== undefined && !app.snapshot.lone,
      run: () => installAddon(''),
    },
  ],
};
