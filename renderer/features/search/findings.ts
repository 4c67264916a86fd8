import type { MessageKind } from '../../../shared/model/api';
import type { App, GraphBody, GraphRef, Role } from '../../../shared/model/app';
import { isJsonObject, type Json } from '../../../shared/model/json';
import { isSecretKey } from '../../../shared/model/secrets';
import { bodiesWithRefs, refLabel } from '../../core/document/bodies';

export interface Finding {
  sort: 'graph' | 'node' | 'message' | 'setting';
  label: string;
  detail: string;
  role?: Role;
  kind?: MessageKind;
  target: { graph: GraphRef; nodes?: string[]; edges?: string[] };
}

/** Lists everything in an app that can be searched for. A secret is found by its key, never by its value. */
export function findings(app: App): Finding[] {
  return bodiesWithRefs(app).flatMap(({ body, ref }) => [...inBody(body, ref)]);
}

function* inBody(body: GraphBody, graph: GraphRef): Generator<Finding> {
  const where = refLabel(graph);
  yield { sort: 'graph', label: where, detail: '', target: { graph } };
  for (const node of body.nodes) {
    const target = { graph, nodes: [node.id] };
    const [what, role] = node.type === 'extension' ? [node.addon, node.role] : [node.type, 'other' as const];
    yield { sort: 'node', label: node.name, detail: `${what} · ${where}`, role, target };
    for (const label of node.type === 'selector' ? [] : settings(node.property, '', false)) {
      yield { sort: 'setting', label, detail: `${node.name} · ${where}`, target };
    }
  }
  for (const { id, from, to, kind, name } of body.edges) {
    yield { sort: 'message', label: name, detail: `${from} → ${to} · ${where}`, kind, target: { graph, edges: [id] } };
  }
}

function* settings(value: Json, path: string, secret: boolean): Generator<string> {
  if (isJsonObject(value) || Array.isArray(value)) {
    for (const [key, inner] of Object.entries(value)) {
      yield* settings(inner, path ? `${path}.${key}` : key, secret || isSecretKey(key));
    }
  } else {
    // A placeholder's default may be the secret itself.
    const variable = /^\$\{env:\w+/.exec(String(value))?.[0];
    yield `${path} = ${!secret ? value : variable ? `${variable}}` : '••••••'}`;
  }
}
