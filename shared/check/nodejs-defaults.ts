import type { App, Graph } from '../model/app';
import { formatPath, getOwn, isJsonObject, type JsonObject, type JsonPath } from '../model/json';
import { inside, type Report } from '../model/report';
import { belongsToApp } from '../model/snapshot';
import { drawnId } from './nodes';

const MOST_NAMED = 3;

/** Lists the defaults that the node's own settings leave in force. Only objects merge. */
function inherited(defaults: JsonObject, own: JsonObject, path: JsonPath = []): JsonPath[] {
  return Object.entries(defaults).flatMap(([key, value]) => {
    const set = getOwn(own, key);
    if (set === undefined) return [[...path, key]];
    return isJsonObject(value) && isJsonObject(set) ? inherited(value, set, [...path, key]) : [];
  });
}

/** TEN's runtime never learns a Node.js addon's folder, so it reads no defaults for one. The embedded runner does. */
export function checkNodejsDefaults(app: App, { flat }: Graph, report: Report): void {
  for (const node of flat.nodes) {
    const addon = app.addons.get(node.addon);
    if (addon?.language !== 'nodejs' || !belongsToApp(addon) || addon.code.loadsDefaults) continue;
    const paths = inherited(addon.defaults, node.property);
    if (paths.length === 0) continue;
    const named = paths.slice(0, MOST_NAMED).map((path) => `"${formatPath(path)}"`);
    const keys = [...named, ...(paths.length > MOST_NAMED ? ['…'] : [])].join(', ');
    const message = `"${node.name}" takes ${keys} from the property.json of "${addon.name}", which TEN never reads for a Node.js addon. Set each on the node, or pass that file's text to initPropertyFromJson in onConfigure.`;
    report('nodejs-defaults', inside(node.place, 'addon'), message, { node: drawnId(node) });
  }
}
