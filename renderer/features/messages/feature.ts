import { ArrowRightLeft, Send } from 'lucide-react';
import { lazy } from 'react';
import type { Feature } from '../../core/feature';
import { followSelectedEdges } from './edge-filter';
import { canSend, openSend } from './open-send';
import { t } from './strings';

const Content = lazy(async () => ({ default: (await import('./messages-panel')).MessagesPanel }));

export const feature: Feature = {
  start: followSelectedEdges,
  panels: [{ id: 'messages', title: () => t('title'), icon: ArrowRightLeft, order: 30, Content }],
  commands: [
    {
      id: 'messages.send',
      label: () => t('sendMessage'),
      icon: Send,
      menu: 'run',
      context: ['node'],
      order: 410,
      when: canSend,
      run({ selection: { graph, nodes } }) {
        return openSend({ to: [...(graph?.subgraphs ?? []), nodes[0]].join('_') });
      },
    },
  ],
};
