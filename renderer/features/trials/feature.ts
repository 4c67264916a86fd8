import { FilePlus2, FlaskConical } from 'lucide-react';
import { lazy } from 'react';
import { type ExtensionNode, findBody } from '../../../shared/model/app';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import type { Feature } from '../../core/feature';
import { openTrials, showTrials } from './open';
import { followTrials } from './store';
import { t } from './strings';
import { TrialsBadge } from './verdict';

function selectedVoice(): ExtensionNode | undefined {
  const { app } = useDocument.getState();
  const { graph, nodes } = useSelection.getState();
  const node =
    app && graph && nodes.length === 1 ? findBody(app, graph)?.nodes.find(({ id }) => id === nodes[0]) : undefined;
  return node?.type === 'extension' && node.role === 'tts' && app?.addons.has(node.addon) ? node : undefined;
}

const hasApp = (): boolean => useDocument.getState().app !== undefined;

export const feature: Feature = {
  services: { 'trials.open': openTrials },
  start: followTrials,
  panels: [
    {
      id: 'trials',
      title: () => t('trials'),
      icon: FlaskConical,
      order: 70,
      Badge: TrialsBadge,
      Content: lazy(async () => ({ default: (await import('./trials-panel')).TrialsPanel })),
    },
  ],
  commands: [
    {
      id: 'trials.show',
      label: () => t('command.show'),
      icon: FlaskConical,
      menu: 'run',
      order: 500,
      when: hasApp,
      run: showTrials,
    },
    {
      id: 'trials.node',
      label: () => t('command.node'),
      icon: FlaskConical,
      context: ['node'],
      order: 160,
      when: () => selectedVoice() !== undefined,
      run() {
        const node = selectedVoice();
        if (node) openTrials({ addons: [node.addon], node: node.id });
      },
    },
    {
      id: 'trials.newTts',
      label: () => t('command.newTts'),
      icon: FilePlus2,
      menu: 'file',
      order: 130,
      when: hasApp,
      run: async () => (await import('./new-tts-dialog')).createTts(),
    },
  ],
};
