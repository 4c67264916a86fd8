import { BookOpen } from 'lucide-react';
import { actingOn } from '../../core/commands';
import type { Feature } from '../../core/feature';
import { focusRegion } from '../../core/regions';
import { soleNode, type WindowState } from '../../core/window-state';
import { showAddon } from './addon-details';
import { t } from './strings';

function selectedAddon(state: WindowState): string | undefined {
  const node = soleNode(state);
  return node?.type === 'extension' && state.app?.addons.has(node.addon) ? node.addon : undefined;
}

export const feature: Feature = {
  commands: [
    {
      id: 'palette.search',
      label: () => t('search'),
      keys: ['/'],
      onCanvas: true,
      when: ({ canvasEditable }) => canvasEditable,
      run: () => focusRegion('sidebar', '.palette input'),
    },
    {
      id: 'palette.about',
      label: () => t('about'),
      icon: BookOpen,
      context: ['node'],
      order: 190,
      ...actingOn(selectedAddon, showAddon),
    },
  ],
};
