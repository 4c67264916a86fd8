import { Play, Plug, Rocket, RotateCw, Server, Square, SquareTerminal } from 'lucide-react';
import { call } from '../../core/backend/client';
import { actingOn } from '../../core/commands';
import type { Feature } from '../../core/feature';
import { isActive, isRunning, runningName } from '../../core/run/store';
import { hasApp, type WindowState } from '../../core/window-state';
import { openAttach } from './attach-dialog';
import { followSettings } from './follow-settings';
import { openLaunch } from './launch-dialog';
import { NodeRunSection } from './node-run-section';
import { OutOfDateBanner } from './out-of-date-banner';
import { RunButton } from './run-button';
import { openScripts } from './scripts-dialog';
import { openServer } from './server-dialog';
import { runAgain, runEmbedded, shownGraph, stopRun } from './start';
import { t } from './strings';

function canStart({ selection, run }: WindowState): boolean {
  return selection.graph !== undefined && !isActive(run);
}

function selectedRunningNode({ selection, run }: WindowState): string | undefined {
  const [node, ...others] = selection.nodes;
  return node !== undefined && others.length === 0 && isRunning(run)
    ? runningName(run, selection.graph, node)
    : undefined;
}

export const feature: Feature = {
  sections: [{ slot: 'inspector.node', Content: NodeRunSection }],
  start: followSettings,
  banners: [OutOfDateBanner],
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
      when: ({ run }) => isRunning(run),
      run: runAgain,
    },
    {
      id: 'run.stop',
      label: () => t('stop'),
      icon: Square,
      keys: ['Mod+.'],
      menu: 'run',
      order: 2,
      when: ({ run }) => isActive(run),
      run: stopRun,
    },
    {
      id: 'run.restartNode',
      label: () => t('restartNode'),
      icon: RotateCw,
      menu: 'run',
      context: ['node'],
      order: 3,
      ...actingOn(selectedRunningNode, (node) => call('run.restartNode', { node })),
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
      id: 'run.attach',
      label: () => t('attach'),
      icon: Plug,
      menu: 'run',
      order: 802,
      when: canStart,
      run: () => openAttach(shownGraph() ?? ''),
    },
    {
      id: 'run.scripts',
      label: () => t('scripts'),
      icon: SquareTerminal,
      menu: 'run',
      order: 803,
      when: hasApp,
      run: openScripts,
    },
  ],
};
