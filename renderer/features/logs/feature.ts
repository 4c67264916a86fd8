import { ScrollText } from 'lucide-react';
import { lazy } from 'react';
import { useSelection } from '../../core/document/selection';
import type { Feature } from '../../core/feature';
import { shownOverview } from '../../core/trace/store';
import { showLogs } from '../../core/trace/views';
import { ErrorCount } from './error-count';
import { t } from './strings';

const Content = lazy(async () => ({ default: (await import('./logs-panel')).LogsPanel }));

function selectedNode(): string | undefined {
  const { graph, nodes } = useSelection.getState();
  const name = [...(graph?.subgraphs ?? []), nodes[0]].join('_');
  return shownOverview()?.nodes.some(([node]) => node === name) ? name : undefined;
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
      when: () => selectedNode() !== undefined,
      run: () => showLogs({ node: selectedNode() }),
    },
  ],
};
