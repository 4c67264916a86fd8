import { existsSync } from 'node:fs';
import path from 'node:path';
import type { LaunchPlan } from '../../shared/contract/launch';
import type { App, ExtensionNode, Graph } from '../../shared/model/app';
import { getOwn, isJsonObject, itemsOf } from '../../shared/model/json';
import type { RunRequest } from '../../shared/model/run-requests';
import { mergeProperty, settingsOf } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
import { type Placement, placeNodes, whyNoBridge, withoutBridge } from './bridge/placement';
import { manifestOf, scriptsOf } from './scripts';
import { unsetVariablesOf } from './settings';
import { readStartScript } from './start-script';

export const TALKING_ADDON = 'websocket_server';

/** TEN loads only from its packages folder, into which `tman install` also links `path` dependencies. */
function missingPackages(app: App, nodes: ExtensionNode[]): string[] {
  const { dependencies } = manifestOf(app);
  const systems = itemsOf(dependencies).flatMap((dependency) =>
    isJsonObject(dependency) && dependency.type === 'system' ? [{ type: 'system', name: String(dependency.name) }] : [],
  );
  const packages = [...systems, ...nodes.map((node) => ({ type: 'extension', name: node.addon }))];
  const missing = packages.filter(
    ({ type, name }) =>
      !(type === 'extension' && app.addons.get(name)?.origin === 'installed') &&
      !existsSync(path.join(app.snapshot.root, app.generation.packagesFolder, type, name)),
  );
  return [...new Set(missing.map(({ name }) => name))];
}

/** TEN loads only `build/index.js` of a Node.js addon. */
function unbuiltAddons(app: App, nodes: ExtensionNode[]): string[] {
  const addons = new Set(nodes.flatMap((node) => app.addons.get(node.addon) ?? []));
  return [...addons]
    .filter(({ language, origin }) => language === 'nodejs' && origin === 'installed')
    .filter(({ folder }) => !existsSync(path.resolve(app.snapshot.root, folder, 'build/index.js')))
    .map(({ name }) => `${name}/build`);
}

export interface Plan extends LaunchPlan {
  /** The app's `main` takes `--property`. */
  takesFlag: boolean;
  /** A launch has this if it adds the bridge. */
  placement?: Placement;
}

export async function planLaunch(
  app: App,
  graph: Graph,
  variables: Variables,
  request: Pick<RunRequest, 'standIns' | 'dummies' | 'overrides' | 'bridge'> = {},
): Promise<Plan> {
  const script = scriptsOf(app).start;
  const facts = script === undefined ? undefined : await readStartScript(app.snapshot.root, script);
  const takesFlag = facts?.takesPropertyFile ?? false;
  // The current generation also reads it from `TEN_APP_BASE_DIR`.
  const takesPropertyFile = takesFlag || app.generation.current;
  const noBridge = whyNoBridge(app);
  const placement =
    noBridge || request.bridge === false ? undefined : placeNodes(app, withoutBridge(graph), request, variables);
  const started = takesPropertyFile ? [graph] : app.graphs.filter((candidate) => candidate.autoStart);
  const nodes = started
    .flatMap((each) => withoutBridge(each).flat.nodes)
    .filter(({ name }) => !placement?.hosted.includes(name))
    .map((node) => ({
      ...node,
      property: mergeProperty(node.property, getOwn(request.overrides ?? {}, node.name) ?? {}),
    }));
  const standIns = request.standIns ?? [];
  return {
    script,
    takesFlag,
    takesPropertyFile,
    placement,
    noBridge,
    starts: started.map((each) => each.name),
    unsetVariables: nodes
      .filter(({ name }) => !request.dummies?.includes(name))
      .flatMap((node) =>
        unsetVariablesOf(settingsOf(app, node), variables).map((variable) => ({ node: node.name, variable })),
      ),
    missingInstalls: [
      ...missingPackages(app, nodes),
      ...unbuiltAddons(app, nodes),
      ...(facts?.lacksProgram ? ['bin/main'] : []),
    ],
    canTalk: placement !== undefined || graph.flat.nodes.some((node) => node.addon === TALKING_ADDON),
    standIns,
    dummies: request.dummies ?? [],
    bundled: placement?.hosted.filter((name) => !standIns.includes(name)) ?? [],
  };
}

/** Gives what the user should know before the app starts, a sentence each. */
export function warningsOf(plan: LaunchPlan): string[] {
  const warnings = plan.unsetVariables.map(({ node, variable }) => `${node} needs ${variable}, which is not set.`);
  if (plan.missingInstalls.length > 0) {
    warnings.push(
      `Not installed or not built: ${plan.missingInstalls.join(', ')}. Run \`tman install\`, then the app's build.`,
    );
  }
  if (plan.bundled.length > 0) {
    warnings.push(`Patchbay runs ${plan.bundled.join(', ')} itself, since the app has not installed those addons.`);
  }
  if (plan.noBridge) warnings.push(`${plan.noBridge} No messages are shown, and a swap restarts the agent.`);
  if (!plan.takesPropertyFile) {
    warnings.push(
      `The app takes no property file, so it starts what is saved with auto_start: ${plan.starts.join(', ')}.`,
    );
  }
  return warnings;
}
