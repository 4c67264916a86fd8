import { Play, Rocket, RotateCw, Server, Square, SquareTerminal } from 'lucide-react';
import { call } from '../../core/backend/client';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import type { Feature } from '../../core/feature';
import { followRun, isActive, isRunning, runningName, useRun } from '../../core/run/store';
import { showError } from '../../ui';
import { followSettings } from './follow-settings';
import { openLaunch } from './launch-dialog';
import { NodeRunSection } from './node-run-section';
import { RunButton } from './run-button';
import { openScripts } from './scripts-dialog';
import { openServer } from './server-dialog';
import { canStart, runAgain, runEmbedded, shownGraph } from './start';
import { t } from './strings';

const hasApp = (): boolean => useDocument.getState().app !== undefined;

function selectedRunningNode(): string | undefined {
  const {
    graph,
    nodes: [node, ...others],
  } = useSelection.getState();
  return node !== undefined && others.length === 0 && isRunning()
    ? runningName(useRun.getState().status, graph, node)
    : undefined;
}

export const feature: Feature = {
  sections: [{ slot: 'inspector.node', Content: NodeRunSection }],
  start() {
    followRun().catch(showError);
    followSettings();
  },
  toolbar: [{ order: 900, Content: RunButton }],
  commands: [
    {
      id: 'run.start',
      label: () => t('run'),
      icon: Play,
      keys: ['Mod+Enter'],
      menu: 'run',
      order: 0,
      when: canStart,
      run: () => runEmbedded(),
    },
    {
      id: 'run.standIns',
      label: () => t('standIns'),
      menu: 'run',
      order: 0,
      when: canStart,
      run: () => runEmbedded({ chooseStandIns: true }),
    },
    {
      id: 'run.again',
      label: () => t('restart'),
      icon: RotateCw,
      keys: ['Mod+Shift+Enter'],
      menu: 'run',
      order: 1,
      when: () => isRunning(),
      run: runAgain,
    },
    {
      id: 'run.stop',
      label: () => t('stop'),
      icon: Square,
      keys: ['Mod+.'],
      menu: 'run',
      order: 2,
      when: () => isActive(),
      run: () => call('run.stop'),
    },
    {
      id: 'run.restartNode',
      label: () => t('restartNode'),
      icon: RotateCw,
      menu: 'run',
      context: ['node'],
      order: 3,
      when: () => selectedRunningNode() !== undefined,
      run: () => call('run.restartNode', { node: selectedRunningNode() ?? '' }),
    },
    {
      id: 'run.onApp',
      label: () => t('onApp'),
      icon: Rocket,
      menu: 'run',
      order: 800,
      when: canStart,
      run: () => openLaunch(shownGraph() ?? ''),
    },
    {
      id: 'run.onServer',
      label: () => t('onServer'),
      icon: Server,
      menu: 'run',
      order: 801,
      when: hasApp,
      run: openServer,
    },
    {
      id: 'run.scripts',
      label: () => t('scripts'),
      icon: SquareTerminal,
      menu: 'run',
      order: 802,
      when: hasApp,
      run: openScripts,
    },
  ],
};
