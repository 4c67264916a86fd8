import { addressesIn } from '../format/code-facts';
import type { App, ExtensionNode, Graph } from '../model/app';
import { baseName, MANIFEST, PROPERTY } from '../model/file-key';
import { valueIn } from '../model/files';
import { asObject, asString, itemsOf } from '../model/json';
import { MESSAGE } from '../model/message-names';
import { createSuggester, nearMatch } from '../model/near-match';
import { inside, type Report, setFix } from '../model/report';
import { belongsToApp } from '../model/snapshot';

/** The node that stands for a flattened one on the canvas. */
export function drawnId(node: ExtensionNode): string {
  return node.within ?? node.id;
}

export function checkNodeNames(app: App, graph: Graph, report: Report): void {
  const seen = new Set<string>();
  for (const node of graph.flat.nodes) {
    const key = `${node.app ?? ''}\n${app.generation.groupsOnEndpoints ? node.group : ''}\n${node.name}`;
    if (seen.has(key)) {
      const message = `Two extensions are named "${node.name}"${node.within ? ' once subgraphs are flattened' : ''}. Rename one of them.`;
      report('node-duplicate', inside(node.place, 'name'), message, { node: drawnId(node) });
    }
    seen.add(key);
  }
}

/** The addons that the runtime brings along. */
const BUILT_IN = ['ten:test_extension', 'ten:graph_proxy'];

export function checkAddons(app: App, graph: Graph, report: Report): void {
  const { snapshot } = app;
  const ownUri = valueIn(snapshot, PROPERTY, [app.generation.rootKey, 'uri']);
  const manifests = [MANIFEST, ...snapshot.addons.filter(belongsToApp).map(({ folder }) => `${folder}/${MANIFEST}`)];
  const declared = new Set(
    manifests
      .flatMap((file) =>
        ['dependencies', 'dev_dependencies'].flatMap((list) => itemsOf(valueIn(snapshot, file, [list]))),
      )
      .map((item) => asString(asObject(item)?.name) ?? baseName(asString(asObject(item)?.path) ?? '')),
  );
  const suggest = createSuggester(() => [...app.addons.keys(), ...declared]);
  for (const node of graph.flat.nodes) {
    const { addon: name } = node;
    const addon = app.addons.get(name);
    if (name === '' || BUILT_IN.includes(name) || belongsToApp(addon)) continue;
    const at = inside(node.place, 'addon');
    const details = { node: drawnId(node) };
    const addDependency = { label: 'Add it to the dependencies', edit: { op: 'add-dependency', addon: name } } as const;
    if (addon?.origin === 'bundled') {
      const message = `"${name}" comes with Patchbay and runs here. For TEN's own runtime, install it in the app as its README says.`;
      report('addon-missing', at, message, { ...details, severity: 'info' });
    } else if (addon?.origin === 'library' && declared.has(name)) {
      const message = `"${name}" is a dependency but is not installed, so the library's copy is used in its place. For TEN's own runtime, run "tman install".`;
      report('addon-missing', at, message, { ...details, severity: 'warning', setup: true });
    } else if (declared.has(name)) {
      const advice =
        node.role === 'transport'
          ? 'A run in Patchbay uses your microphone and speaker in its place. For TEN\'s own runtime, run "tman install".'
          : 'Run "tman install".';
      const message = `"${name}" is a dependency but is not installed, so its messages and settings are not checked. ${advice}`;
      report('addon-missing', at, message, { ...details, severity: 'warning', setup: true });
    } else if (node.app && node.app !== 'localhost' && ownUri !== undefined && node.app !== ownUri) {
      const message = `"${name}" is not in this app, so its messages and settings are not checked. Make sure that the app at ${node.app} has it.`;
      report('addon-missing', at, message, { ...details, severity: 'warning' });
    } else {
      const near = suggest(name);
      const folder = addon?.folder;
      const advice = folder
        ? `Add ${folder} to "dependencies" in manifest.json.`
        : near
          ? `Did you mean "${near}"?`
          : 'Add it to "dependencies" in manifest.json and run "tman install".';
      const fixes = folder ? [addDependency] : near ? [setFix(`Change to "${near}"`, at, near)] : undefined;
      report('addon-missing', at, `The addon "${name}" is neither installed nor a dependency. ${advice}`, {
        ...details,
        fixes,
      });
    }
  }
}

/** A controller that serves several graphs flushes nodes that only some of them have. A renamed node is another matter. */
function mayBeMeant({ name, addon }: ExtensionNode, addressed: string): boolean {
  return addon.includes(addressed) || name.includes(addressed) || nearMatch(addressed, [name]) !== undefined;
}

/** Nodes that code addresses by name, and voices that nobody hears. */
export function checkRoutes(app: App, { name: graphName, flat, body }: Graph, report: Report): void {
  const names = new Set(flat.nodes.map(({ name }) => name));
  const heard = new Set(flat.edges.filter(({ kind }) => kind === 'audio_frame').map(({ from }) => from));
  for (const { kind, direction, node } of body.exposedMessages)
    if (kind === 'audio_frame' && direction === 'out') heard.add(node);
  const renamed = new Map<string, boolean>();
  const transports = body.nodes.filter((node) => node.type === 'extension' && node.role === 'transport');
  for (const node of flat.nodes) {
    const routes = addressesIn(app.addons.get(node.addon)?.code);
    const reported = new Set<string>();
    for (const { to, file, line } of routes) {
      if (names.has(to) || reported.has(to)) continue;
      reported.add(to);
      const messages = routes.filter((route) => route.to === to).map(({ name }) => name ?? 'messages');
      if (!renamed.has(to))
        renamed.set(
          to,
          flat.nodes.some((other) => mayBeMeant(other, to)),
        );
      if (messages.every((name) => name === MESSAGE.flush) && !renamed.get(to)) {
        const message = `The code of "${node.name}" tells a node named "${to}" to flush (${file}:${line}). This graph has none, so TEN drops that command.`;
        report('route-target-missing', inside(node.place, 'name'), message, { node: drawnId(node), severity: 'info' });
        continue;
      }
      const message = `The code of "${node.name}" sends ${messages.join(', ')} to a node named "${to}" (${file}:${line}), and this graph has none. Add a node of that name, or rename the one that is meant.`;
      report('route-target-missing', inside(node.place, 'name'), message, { node: drawnId(node) });
    }
    if (node.role !== 'tts' || heard.has(node.id) || heard.has(drawnId(node))) continue;
    const to = transports.length === 1 && !node.within ? transports[0] : undefined;
    const edge = to && ({ from: node.id, to: to.id, kind: 'audio_frame', name: MESSAGE.audio } as const);
    const message = `The audio of "${node.name}" goes nowhere, so that voice will not be heard. Connect its pcm_frame to ${to ? `"${to.name}"` : 'the transport'}.`;
    report('tts-audio-unrouted', inside(node.place, 'name'), message, {
      node: drawnId(node),
      fixes: edge && [{ label: `Connect it to "${to.name}"`, edit: { op: 'connect', in: { graph: graphName }, edge } }],
    });
  }
}
