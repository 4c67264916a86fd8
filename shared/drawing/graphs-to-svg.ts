import type { Graph } from '../model/app';
import { buildScene } from './build-scene';
import { type Drawing, drawSvg } from './draw-svg';
import { fromElkGraph, toElkGraph } from './elk-graph';
import { EMPTY_SCENE } from './scene';

/** Lays the flattened graphs out on this thread, which suits a command and not a window. */
export async function graphsToSvg(graphs: Graph[]): Promise<string> {
  const { default: Elk } = await import('elkjs/lib/elk.bundled.js');
  const drawings: Drawing[] = [];
  for (const { name, body, flat } of graphs) {
    const scene = buildScene(
      undefined,
      { ...body, nodes: flat.nodes, edges: flat.edges, exposedMessages: [] },
      [],
      EMPTY_SCENE,
    );
    drawings.push({ title: name, scene, ...fromElkGraph(await new Elk().layout(toElkGraph(scene))) });
  }
  return drawSvg(drawings);
}
