import { ArrowLeftRight } from 'lucide-react';
import type { ActiveSwap } from '../../../shared/model/run-requests';
import { actingOn } from '../../core/commands';
import type { Feature } from '../../core/feature';
import { isRunning } from '../../core/run/store';
import { soleNode, type WindowState } from '../../core/window-state';
import { openReplace } from './open';
import { t } from './strings';
import { keepSwap, revertSwap, swapBack } from './swap-actions';
import { AB_KEY, SwapBar } from './swap-bar';
import { SwapVoiceButton } from './swap-voice-button';

function selectedExtension(state: WindowState): string | undefined {
  const node = soleNode(state);
  return node?.type === 'extension' ? node.id : undefined;
}

/** A/B acts on the node that was swapped last. */
function lastSwappedNode({ run, conversation }: WindowState): string | undefined {
  const last = conversation.findLast((event) => event.type === 'swap' && event.phase === 'done');
  return isRunning(run) && last?.type === 'swap' ? last.node : undefined;
}

function lastSwap(state: WindowState): ActiveSwap | undefined {
  return state.run.swaps.find(({ node }) => node === lastSwappedNode(state));
}

export const feature: Feature = {
  services: { 'replace.open': openReplace },
  toolbar: [{ order: 890, Content: SwapVoiceButton }],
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
