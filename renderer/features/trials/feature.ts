import { FilePlus2, FlaskConical } from 'lucide-react';
import { lazy } from 'react';
import type { ExtensionNode } from '../../../shared/model/app';
import { actingOn } from '../../core/commands';
import type { Feature } from '../../core/feature';
import { hasApp, soleNode, type WindowState } from '../../core/window-state';
import { openTrials, showTrials } from './open';
import { followTrials } from './store';
import { t } from './strings';
import { TrialsBadge } from './verdict';

function selectedVoice(state: WindowState): ExtensionNode | undefined {
  const node = soleNode(state);
  return node?.type === 'extension' && node.role === 'tts' && state.app?.addons.has(node.addon) ? node : undefined;
}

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
      ...actingOn(selectedVoice, ({ id, addon }) => openTrials({ addons: [addon], node: id })),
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
