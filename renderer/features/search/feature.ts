import { Search } from 'lucide-react';
import type { Feature } from '../../core/feature';
import { hasApp } from '../../core/window-state';
import { SearchButton, search } from './search';
import { t } from './strings';

export const feature: Feature = {
  toolbar: [{ order: 20, Content: SearchButton }],
  commands: [
    {
      id: 'search.open',
      label: () => t('open'),
      icon: Search,
      keys: ['Mod+K', 'Mod+F'],
      menu: 'edit',
      order: 510,
      when: hasApp,
      run: search,
    },
  ],
};
