import { GitCompareArrows } from 'lucide-react';
import { createElement } from 'react';
import type { Graph } from '../../../shared/model/app';
import { actingOn } from '../../core/commands';
import { select } from '../../core/document/selection';
import { currentApp } from '../../core/document/store';
import type { Feature } from '../../core/feature';
import { showScreen } from '../../core/screen';
import { currentGraph } from '../../core/window-state';
import { pick } from '../../ui';
import { t } from './strings';

async function compareGraphs({ name: first }: Graph): Promise<void> {
  const second = await pick({
    title: t('pick', { graph: first }),
    placeholder: t('placeholder'),
    empty: t('noOther'),
    items: currentApp().graphs.flatMap(({ name }) => (name === first ? [] : { value: name, label: name })),
  });
  if (second === undefined) return;
  const { CompareScreen } = await import('./compare-screen');
  select({});
  showScreen(() => createElement(CompareScreen, { first, second }));
}

export const feature: Feature = {
  commands: [
    {
      id: 'compare.graphs',
      label: () => t('command'),
      icon: GitCompareArrows,
      menu: 'graph',
      context: ['graph'],
      order: 840,
      ...actingOn(currentGraph, compareGraphs),
    },
  ],
};
