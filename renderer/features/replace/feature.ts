import { ArrowLeftRight } from 'lucide-react';
import type { ActiveSwap } from '../../../shared/model/run-requests';
import { useSelection } from '../../core/document/selection';
import type { Command, Feature } from '../../core/feature';
import { useRun } from '../../core/run/store';
import { extensionNode, openReplace } from './open';
import { t } from './strings';
import { keepSwap, lastSwappedNode, revertSwap, swapBack } from './swap-actions';
import { AB_KEY, SwapBar } from './swap-bar';

function selectedExtension(): string | undefined {
  const { graph, nodes } = useSelection.getState();
  return nodes.length === 1 ? extensionNode(graph, nodes[0])?.id : undefined;
}

function lastSwap(): ActiveSwap | undefined {
  return useRun.getState().status.swaps.find(({ node }) => node === lastSwappedNode());
}

/** The `when` and `run` of a command that needs something to act on. */
function actingOn<Subject>(
  find: () => Subject | undefined,
  act: (subject: Subject) => unknown,
): Pick<Command, 'when' | 'run'> {
  return {
    when: () => find() !== undefined,
    run() {
      const subject = find();
      return subject === undefined ? undefined : act(subject);
    },
  };
}

export const feature: Feature = {
  services: { 'replace.open': openReplace },
  banners: [SwapBar],
  commands: [
    {
      id: 'run.replace',
      label: () => t('command'),
      icon: ArrowLeftRight,
      keys: ['R'],
      onCanvas: true,
      menu: 'graph',
      context: ['node'],
      order: 0,
      ...actingOn(selectedExtension, (node) => openReplace({ node })),
    },
    {
      id: 'run.swapBack',
      label: () => t('abCommand'),
      keys: [AB_KEY],
      menu: 'run',
      order: 200,
      ...actingOn(lastSwappedNode, swapBack),
    },
    { id: 'run.keepSwap', label: () => t('keepCommand'), menu: 'run', order: 201, ...actingOn(lastSwap, keepSwap) },
    {
      id: 'run.revertSwap',
      label: () => t('revertCommand'),
      menu: 'run',
      order: 202,
      ...actingOn(lastSwap, ({ node }) => revertSwap(node)),
    },
  ],
};
