import { ScrollText } from 'lucide-react';
import { lazy } from 'react';
import { actingOn } from '../../core/commands';
import type { Feature } from '../../core/feature';
import { shownOverview } from '../../core/trace/shown';
import { showLogs } from '../../core/trace/views';
import type { WindowState } from '../../core/window-state';
import { ErrorCount } from './error-count';
import { t } from './strings';

const Content = lazy(async () => ({ default: (await import('./logs-panel')).LogsPanel }));

function selectedNode(state: WindowState): string | undefined {
  const { graph, nodes } = state.selection;
  const name = [...(graph?.subgraphs ?? []), nodes[0]].join('_');
  return shownOverview(state)?.nodes.some(([node]) => node === name) ? name : undefined;
}

export const feature: Feature = {
  panels: [{ id: 'logs', title: () => t('title'), icon: ScrollText, order: 40, Badge: ErrorCount, Content }],
  commands: [
    {
      id: 'logs.ofNode',
      label: () => t('ofNode'),
      icon: ScrollText,
      context: ['node'],
      order: 420,
      ...actingOn(selectedNode, (node) => showLogs({ node })),
    },
  ],
};
