import { findBody } from '../../../shared/model/app';
import { getOwn } from '../../../shared/model/json';
import { candidateFor } from '../../../shared/trials/candidates';
import { showPanel } from '../../core/dock';
import { useSelection } from '../../core/document/selection';
import { currentApp } from '../../core/document/store';
import { REGIONS } from '../../core/regions';
import type { TrialRequest } from '../../core/services';
import { chooseVoices, useSetup } from './store';

/** A table of results needs this share of the window's height. */
const ROOM = 0.5;

export function showTrials(): void {
  showPanel('trials');
  const dock = REGIONS.dock.ref.current;
  if (dock && dock.getSize().inPixels < window.innerHeight * ROOM) dock.resize(Math.round(window.innerHeight * ROOM));
}

export function openTrials({ addons, node: id, settings }: TrialRequest): void {
  const app = currentApp();
  const { graph } = useSelection.getState();
  const node = graph && findBody(app, graph)?.nodes.find((candidate) => candidate.id === id);
  const chosen = addons
    .filter((addon) => app.addons.has(addon))
    .map((addon) => {
      const own = node?.type === 'extension' && node.addon === addon ? node.property : undefined;
      return { addon, property: getOwn(settings, addon) ?? own ?? candidateFor(app, addon, graph?.graph).property };
    });
  chooseVoices(chosen);
  useSetup.setState({ tab: 'conformance' });
  showTrials();
}
