import type { LogEvent } from '../../shared/model/run-events';

/** This is what a log line says about the app. TEN announces none of this in any other way. */
export type Marker =
  | { is: 'started' | 'stopped'; node: string }
  /** The graph will not run, or no longer does, whatever the exit code turns out to be. */
  | { is: 'fatal'; message: string; node?: string; addon?: string; variable?: string };

const BAD_GRAPH = /Failed to (parse predefined_graphs|validate predefined graph info|start the graph successfully)/;

export function markerOf({ node, level, text }: LogEvent): Marker | undefined {
  if (node && text.startsWith('on_start() done')) return { is: 'started', node };
  if (node && text.startsWith('on_deinit() done')) return { is: 'stopped', node };
  // Where Python cannot log its exception any more, it prints it.
  if (text.startsWith('Uncaught exception:')) {
    return { is: 'fatal', node, message: `${node ?? 'An extension'} crashed. ${text.split('\n')[0]?.trim()}` };
  }
  // At a lower level the same words mean that a default was used.
  if (level !== 'error') return undefined;

  const variable = /^Environment variable (\S+) is not found/.exec(text)?.[1];
  if (variable) return { is: 'fatal', variable, message: `The variable ${variable} is not set and has no default.` };
  const addon = /^Failed to load the addon (\S+)/.exec(text)?.[1];
  if (addon) return { is: 'fatal', addon, message: `The addon ${addon} is not installed, or importing it failed.` };
  const extension = /^Failed to find the addon for extension (\S+)/.exec(text)?.[1];
  if (extension) return { is: 'fatal', node: extension, message: `TEN found no addon for the node ${extension}.` };
  return BAD_GRAPH.test(text) ? { is: 'fatal', message: `TEN refused the graph: ${text}` } : undefined;
}
