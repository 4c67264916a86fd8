import type { KeylessPlan, NodeReadiness } from '../../../shared/contract/readiness';
import type { App } from '../../../shared/model/app';
import type { Variables } from '../../../shared/model/variables';
import type { ReadinessRequest } from '../../readiness/graph-readiness';
import { preparePackages } from '../../readiness/prepare';
import { prepareKeyless, prepareRun } from '../../readiness/prepare-run';

interface Options extends ReadinessRequest {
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

/** Gets a graph ready for the embedded runner, and gives the stand-ins and dummy values to run it with. */
export async function getReady(
  app: App,
  { keyless, laterAddons, ...request }: Options,
  variables: Variables,
  onLine: (line: string) => void,
): Promise<KeylessPlan> {
  let plan: KeylessPlan = { standIns: request.standIns ?? [], dummies: [] };
  if (keyless) {
    const { nodes, ...chosen } = await prepareKeyless(app, request, variables, { onLine });
    for (const note of nodes.flatMap(keylessNotes)) onLine(note);
    plan = chosen;
  } else await prepareRun(app, request, variables, { onLine });
  await preparePackages(app, laterAddons, variables, { onLine });
  return plan;
}
