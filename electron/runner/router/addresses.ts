import type { WireMessage } from '../../hosts/protocol';

/** The runner's name for the app, which takes the commands that start and stop graphs. */
export const APP = '';
/** TEN gives a message for a graph, but for no node in it, to the node of this name. */
export const GRAPH_PROXY = 'ten:graph_proxy';

export const NO_DESTINATION = 'Failed to find destination.';

const FOR_THE_APP = ['ten:start_graph', 'ten:stop_graph', 'ten:close_app'];

export interface Destination {
  /** The runner's name for the node. */
  to: string;
  /** TEN's answer, if the graph that was asked for has no such node. */
  missing?: string;
}

interface Home {
  id: string;
  appUri?: string;
  /** A singleton graph answers to its name as well. */
  aliases: string[];
}

/**
 * TEN finds a node by its graph and its name, while the runner has one name for each. This translates between the two,
 * for the run's own graph and for those that extensions start.
 */
export class Addresses {
  /** Until this is set, every id that is not a started graph's means the run's own graph. */
  home?: Home;
  private readonly guests = new Map<string, { graph: string; name: string }>();
  private readonly graphs = new Map<string, Map<string, string>>();

  /** Gives the runner's name for each node of a graph that is about to start. */
  enrol(graph: string, names: string[], isTaken: (name: string) => boolean): ReadonlyMap<string, string> {
    const known = new Map<string, string>();
    for (const name of names) {
      let free = name;
      for (let count = 2; isTaken(free) || this.guests.has(free); count++) free = `${name} (${count})`;
      known.set(name, free);
      this.guests.set(free, { graph, name });
    }
    this.graphs.set(graph, known);
    return known;
  }

  dismiss(graph: string): void {
    for (const name of this.graphs.get(graph)?.values() ?? []) this.guests.delete(name);
    this.graphs.delete(graph);
  }

  /** Gives undefined for a node of the run's own graph. */
  graphOf(node: string): string | undefined {
    return this.guests.get(node)?.graph;
  }

  /** Gives the name that a node has in its own graph. */
  nameOf(node: string): string {
    return this.guests.get(node)?.name ?? node;
  }

  /** Gives the fields that tell a receiver where a message comes from. */
  sourceOf(node: string): Pick<WireMessage, 'source' | 'sourceGraph' | 'sourceApp'> {
    return {
      source: this.nameOf(node),
      sourceGraph: this.graphOf(node) ?? this.home?.id,
      sourceApp: this.home?.appUri,
    };
  }

  destinationsOf(sender: string, { name: message, dests = [], destGraphs }: WireMessage): Destination[] {
    if (!destGraphs) return dests.map((to) => ({ to }));
    return dests.map((node, index) =>
      node === '' && FOR_THE_APP.includes(message)
        ? { to: APP }
        : this.find(destGraphs[index] || this.graphOf(sender), node || GRAPH_PROXY),
    );
  }

  private find(graph: string | undefined, name: string): Destination {
    const absent = { to: name, missing: NO_DESTINATION };
    const started = graph === undefined ? undefined : this.graphs.get(graph);
    if (started) {
      const to = started.get(name);
      return to === undefined ? absent : { to };
    }
    const { home } = this;
    const isHome = graph === undefined || !home || graph === home.id || home.aliases.includes(graph);
    if (!isHome) return { to: name, missing: 'Graph not found.' };
    return this.guests.has(name) ? absent : { to: name };
  }
}
