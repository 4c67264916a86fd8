import { z } from 'zod';
import { returns } from './define';
import { name, nothing } from './values';

/** This is what launching a graph on TEN's runtime would do, and what stands in its way. */
export interface LaunchPlan {
  /** The manifest's `start` script. */
  script?: string;
  /** The app takes a property file of ours, so only the chosen graph starts and unsaved edits count. */
  takesPropertyFile: boolean;
  /** The graphs that will start. */
  starts: string[];
  unsetVariables: { node: string; variable: string }[];
  /** Packages that `tman install` has not put in place, and a program that has not been built. */
  missingInstalls: string[];
  /** The Conversation panel can talk to it, through the bridge or the graph's `websocket_server`. */
  canTalk: boolean;
  /** Says why the bridge cannot be added to this app. */
  noBridge?: string;
  /** A launch without keys gives these nodes stand-ins, and those dummy values. */
  standIns: string[];
  dummies: string[];
  /** Patchbay runs these nodes itself, as their addons come with it and are not installed in the app. */
  bundled: string[];
}

/** An agent whose bridge has called. */
export interface LiveChannel {
  /** The agent server's name for the channel, or else `pid-` and the id of the process. */
  channel: string;
  graph: string;
  /** In seconds since 1970. */
  since: number;
}

/** This is what adding the bridge to a graph, or removing it, changes. */
export interface BridgeChange {
  /** A unified diff of the graph's file. */
  diff: string;
  /** The addon's folder, if it is written or removed. */
  folder?: string;
}

export interface ServerOverview {
  graphs: { name: string; autoStart: boolean }[];
  /** `createdAt` is in seconds since 1970. */
  channels: { name: string; createdAt: number }[];
}

/** tman takes a package's name, with one version requirement at most. */
export const PACKAGE_REQUEST = /^[A-Za-z_]\w*(@[\w.+*^~=<>-]+)?$/;

const server = z.object({ url: z.url({ protocol: /^https?$/ }) });

export const launchCalls = {
  'launch.plan': returns<LaunchPlan>()(
    z.object({ graph: name, keyless: z.boolean().optional(), bridge: z.boolean().optional() }),
  ),
  /** Without `address` it removes the bridge. Without `write` it only tells what would change. */
  'bridge.change': returns<BridgeChange>()(
    z.object({ graph: name, address: name.optional(), write: z.boolean().optional() }),
  ),
  /** `notes` tell of bridges that called and were not let in. */
  'bridge.channels': returns<{ channels: LiveChannel[]; notes: string[] }>()(nothing),
  /** `getTman` is there when `tman` is not, and says how to get it. */
  'launch.scripts': returns<{ scripts: Record<string, string>; getTman?: string }>()(nothing),
  /** These two resolve when the process has ended, with how it ended. */
  'launch.runScript': returns<{ ok: boolean; ending: string }>()(z.object({ script: name })),
  'launch.install': returns<{ ok: boolean; ending: string }>()(nothing),
  /** Installs an extension from the registry. It rejects unless the addon is in the app afterwards. */
  'launch.installAddon': returns()(z.object({ addon: z.string().regex(PACKAGE_REQUEST) })),
  'launch.stopScript': returns()(nothing),
  'server.overview': returns<ServerOverview>()(server),
  /** Says whether the channel's worker is alive. */
  'server.ping': returns<boolean>()(server.extend({ channel: name })),
  'server.stop': returns()(server.extend({ channel: name })),
};

export interface LaunchEvents {
  /** A line from a script or from `tman install`. */
  'launch.output': { line: string };
}
