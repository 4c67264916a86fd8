import { BookOpen } from 'lucide-react';
import { canEdit, editing, soleNode } from '../../canvas/actions/editing';
import type { Feature } from '../../core/feature';
import { focusRegion } from '../../core/regions';
import { showAddon } from './addon-details';
import { t } from './strings';

function selectedAddon(): string | undefined {
  const node = soleNode();
  return node?.type === 'extension' && editing().app.addons.has(node.addon) ? node.addon : undefined;
}

export const feature: Feature = {
  commands: [
    {
      id: 'palette.search',
      label: () => t('search'),
      keys: ['/'],
      onCanvas: true,
      when: canEdit,
      run: () => focusRegion('sidebar', '.palette input'),
    },
    {
      id: 'palette.about',
      label: () => t('about'),
      icon: BookOpen,
      context: ['node'],
      order: 190,
      when: () => selectedAddon() !== undefined,
      run: () => showAddon(selectedAddon() ?? ''),
    },
  ],
};
