import i18next from 'i18next';
import { Code } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import { findBody } from '../../../shared/model/app';
import { currentApp } from '../../core/document/store';
import type { Feature } from '../../core/feature';
import { hasApp, type WindowState } from '../../core/window-state';
import { FaultBanner, openBrokenAppsAtTheFault } from './fault';
import { placeOf } from './parts';
import { revealSource, SOURCE_PANEL } from './reveal';
import { t } from './strings';

function showSelection({ selection }: WindowState): void {
  const body = selection.graph && findBody(currentApp(), selection.graph);
  const inferred = body?.edges.find(({ id }) => id === selection.edges[0])?.inferred;
  revealSource((body && placeOf(body, selection)) ?? inferred ?? body?.place ?? { file: 'property.json', path: [] });
}

async function loadPanel(): Promise<{ default: ComponentType }> {
  // Monaco reads its own strings once, as it loads.
  if (i18next.language === 'zh') await import('monaco-editor/nls/lang/zh-cn');
  return { default: (await import('./source-panel')).SourcePanel };
}

export const feature: Feature = {
  services: { 'source.reveal': revealSource },
  start: openBrokenAppsAtTheFault,
  banners: [FaultBanner],
  panels: [
    {
      id: SOURCE_PANEL,
      title: () => t('title'),
      icon: Code,
      order: 25,
      Content: lazy(loadPanel),
    },
  ],
  commands: [
    {
      id: 'source.show',
      label: () => t('show'),
      icon: Code,
      keys: ['Mod+E'],
      menu: 'view',
      context: ['node', 'edge', 'canvas', 'graph'],
      order: 610,
      when: hasApp,
      run: showSelection,
    },
  ],
};
