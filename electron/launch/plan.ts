import { existsSync } from 'node:fs';
import path from 'node:path';
import type { LaunchPlan } from '../../shared/contract/launch';
import type { App, ExtensionNode, Graph } from '../../shared/model/app';
import { isJsonObject, itemsOf } from '../../shared/model/json';
import { settingsOf } from '../../shared/model/settings';
import type { Variables } from '../../shared/model/variables';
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

export async function planLaunch(app: App, graph: Graph, variables: Variables): Promise<LaunchPlan> {
  const script = scriptsOf(app).start;
  const facts = script === undefined ? undefined : await readStartScript(app.snapshot.root, script);
  const takesPropertyFile = facts?.takesPropertyFile ?? false;
  const started = takesPropertyFile ? [graph] : app.graphs.filter((candidate) => candidate.autoStart);
  const nodes = started.flatMap((each) => each.flat.nodes);
  return {
    script,
    takesPropertyFile,
    starts: started.map((each) => each.name),
    unsetVariables: nodes.flatMap((node) =>
      unsetVariablesOf(settingsOf(app, node), variables).map((variable) => ({ node: node.name, variable })),
    ),
    missingInstalls: [...missingPackages(app, nodes), ...(facts?.lacksProgram ? ['bin/main'] : [])],
    canTalk: graph.flat.nodes.some((node) => node.addon === TALKING_ADDON),
  };
}

/** Gives what the user should know before the app starts, a sentence each. */
export function warningsOf(plan: LaunchPlan): string[] {
  const warnings = plan.unsetVariables.map(({ node, variable }) => `${node} needs ${variable}, which is not set.`);
  if (plan.missingInstalls.length > 0) {
    warnings.push(`Not installed: ${plan.missingInstalls.join(', ')}. Run \`tman install\`, then the app's build.`);
  }
  if (!plan.takesPropertyFile) {
    warnings.push(
      `The app takes no property file, so it starts what is saved with auto_start: ${plan.starts.join(', ')}.`,
    );
  }
  return warnings;
}
