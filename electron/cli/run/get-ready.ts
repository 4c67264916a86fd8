import type { KeylessPlan, NodeReadiness } from '../../../shared/contract/readiness';
import type { App } from '../../../shared/model/app';
import type { RunRequest } from '../../../shared/model/run-requests';
import type { Variables } from '../../../shared/model/variables';
import { isBridge, whyNoBridge } from '../../launch/bridge/placement';
import { keylessOnTen } from '../../launch/keyless';
import type { ReadinessRequest } from '../../readiness/graph-readiness';
import { preparePackages } from '../../readiness/prepare';
import { prepareKeyless, prepareRun } from '../../readiness/prepare-run';
import { graphToRun } from '../../runner/plan-nodes';

interface Options extends ReadinessRequest, Pick<RunRequest, 'target' | 'bridge'> {
  keyless?: boolean;
  /** The addons that a later step swaps in. */
  laterAddons: string[];
}

/** Gives what the user should know before a run without keys starts. */
function keylessNotes({ node, lacks, keyless, callsOut }: NodeReadiness): string[] {
  const dummies = keyless === 'dummies' ? lacks.flatMap((lack) => (lack.what === 'variable' ? lack.variable : [])) : [];
  return [
    dummies.length > 0 && `${node} gets dummy values for ${dummies.join(', ')}.`,
    callsOut &&
      `${node} calls a service itself (${callsOut.join(', ')}), and no stand-in replaces that. It may send what you say there, and without a real key those calls fail.`,
  ].filter((note) => typeof note === 'string');
}

/** Gets a graph ready to run, and gives the stand-ins and dummy values to run it with. */
export async function getReady(
  app: App,
  { keyless, laterAddons, target, bridge, ...request }: Options,
  variables: Variables,
  onLine: (line: string) => void,
): Promise<KeylessPlan> {
  let plan: KeylessPlan = { standIns: request.standIns ?? [], dummies: [] };
  if (keyless) {
    const { nodes, ...chosen } = await (target === 'embedded'
      ? prepareKeyless(app, request, variables, { onLine })
      : keylessOnTen(app, request, variables));
    for (const note of nodes.flatMap(keylessNotes)) onLine(note);
    plan = chosen;
  } else if (target === 'embedded') await prepareRun(app, request, variables, { onLine });
  // Without the bridge a swap is a restart, for which TEN loads the addon.
  const hasBridge = target === 'app' ? !whyNoBridge(app) : graphToRun(app, request.graph).flat.nodes.some(isBridge);
  if (target === 'embedded' || (hasBridge && bridge !== false))
    await preparePackages(app, laterAddons, variables, { onLine });
  return plan;
}
