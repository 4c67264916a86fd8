import type { App } from '../model/app';
import type { Candidate } from './model';

/** Gives the addon the settings of the first node that uses it, looking in `graph` first, or else its defaults. */
export function candidateFor(app: App, addon: string, graph?: string): Candidate {
  const graphs = [...app.graphs.filter(({ name }) => name === graph), ...app.graphs];
  const node = graphs.flatMap(({ flat }) => flat.nodes).find((candidate) => candidate.addon === addon);
  return { addon, property: node?.property ?? {} };
}
