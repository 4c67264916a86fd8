import type { ReactNode } from 'react';
import type { ActiveSwap } from '../../../shared/model/run-requests';
import { useDocument } from '../../core/document/store';
import { isRunning, isWritten, useRun } from '../../core/run/store';
import { Banner, Button, showError, Tooltip } from '../../ui';
import { t } from './strings';
import { keepSwap, revertSwap, swapBack, useAbNode } from './swap-actions';

export const AB_KEY = 'F8';

function Swap({ node, swap }: { node: string; swap?: ActiveSwap }): ReactNode {
  const { nodes } = useRun((run) => run.status);
  const written = useDocument(({ app }) => swap !== undefined && isWritten(swap, app));
  if (written) return null;
  const actions = (
    <>
      <Tooltip text={t('abCommand')} keys={AB_KEY}>
        <Button size="small" onClick={() => swapBack(node).catch(showError)}>
          {t('ab')}
        </Button>
      </Tooltip>
      <Button
        size="small"
        onClick={() => (swap ? revertSwap(node).catch(showError) : useAbNode.setState({ node: undefined }))}
      >
        {t(swap ? 'revert' : 'ok')}
      </Button>
      {swap && (
        <Button size="small" variant="primary" onClick={() => keepSwap(swap).catch(showError)}>
          {t('keep')}
        </Button>
      )}
    </>
  );
  const names = { node, addon: swap?.addon ?? nodes[node]?.addon ?? '', original: swap?.original ?? '' };
  return (
    <Banner tone="accent" actions={actions}>
      {t(!swap ? 'back' : swap.addon === swap.original ? 'retuned' : 'swapped', names)}
    </Banner>
  );
}

/** Shows a strip with A/B, Revert and Keep for each node that runs otherwise than the file says. */
export function SwapBar(): ReactNode {
  const status = useRun((run) => run.status);
  const compared = useAbNode(({ node, run }) => (run === status.id ? node : undefined));
  const nodes = new Set([...status.swaps.map(({ node }) => node), ...(compared ? [compared] : [])]);
  return (
    isRunning(status) &&
    [...nodes].map((node) => <Swap key={node} node={node} swap={status.swaps.find((swap) => swap.node === node)} />)
  );
}
