import { findBody } from '../../../shared/model/app';
import { getOwn, type JsonObject } from '../../../shared/model/json';
import { candidateFor } from '../../../shared/trials/candidates';
import { showPanel } from '../../core/dock';
import { useSelection } from '../../core/document/selection';
import { currentApp } from '../../core/document/store';
import { REGIONS } from '../../core/regions';
import { useSetup } from './store';

/** The share of the window's height that a table of results needs. */
const ROOM = 0.5;

interface TrialRequest {
  addons: string[];
  /** A node of the graph on the canvas. Its addon is tried with its settings. */
  node?: string;
  /** By addon, in place of the settings that the app has for it. */
  settings?: Record<string, JsonObject>;
}

export function showTrials(): void {
  showPanel('trials');
  const dock = REGIONS.dock.ref.current;
  if (dock && dock.getSize().inPixels < window.innerHeight * ROOM) dock.resize(Math.round(window.innerHeight * ROOM));
}

/** Puts these addons on trial and shows the panel. Nothing runs until the user says so. */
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
  useSetup.setState({ chosen, tab: 'conformance' });
  showTrials();
}
