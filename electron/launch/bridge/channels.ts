import { setTimeout as delay } from 'node:timers/promises';
import type { LiveChannel } from '../../../shared/contract/launch';
import type { App } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { asString } from '../../../shared/model/json';
import { resolvePlaceholders } from '../../../shared/model/placeholders';
import type { Variables } from '../../../shared/model/variables';
import { hostsToListenOn, parseAddress } from './address';
import { readToken } from './install';
import { type Link, type ListenOptions, listenForBridges } from './listen';
import { isBridge } from './placement';

/** A bridge calls once a second. */
const LIST_MS = 1500;

export const NO_CALL_ADVICE =
  "The agent must have been started after the bridge was added, and must reach this machine at the bridge's address. One that another Patchbay has joined does not call.";

/** A list that is under way has the port, so whatever comes next waits for it. */
let listing: Promise<unknown> = Promise.resolve();

export function channelOf({ about }: Link): string {
  return about.channel || `pid-${about.pid}`;
}

async function listenNow(
  app: App,
  variables: Variables,
  handlers: Pick<ListenOptions, 'onLink' | 'onRefusal'>,
): Promise<() => void> {
  const bridges = app.graphs.flatMap(({ flat }) => flat.nodes.filter(isBridge));
  if (bridges.length === 0)
    throw new UserError('No graph of this app has the bridge. Add it first, and start the agent.');
  const hostsByPort = new Map<number, Set<string>>();
  for (const { property } of bridges) {
    const { host, port } = parseAddress(asString(resolvePlaceholders(property, variables, () => '').address) ?? '');
    hostsByPort.set(port, new Set([...(hostsByPort.get(port) ?? []), ...hostsToListenOn(host)]));
  }
  const token = await readToken(app);
  const listeners = await Promise.allSettled(
    [...hostsByPort].map(([port, hosts]) => listenForBridges({ hosts: [...hosts], port, token, ...handlers })),
  );
  const close = (): void => {
    for (const listener of listeners) if (listener.status === 'fulfilled') listener.value.close();
  };
  const failure = listeners.find((listener) => listener.status === 'rejected');
  if (!failure) return close;
  close();
  throw failure.reason;
}

/** Listens wherever one of the app's bridges calls. Gives the function that stops listening. */
export const listenForApp: typeof listenNow = (...given) => listing.then(() => listenNow(...given));

/** A graph may have been renamed since its bridge was told the name. */
function graphOf(app: App, told: string): string {
  const says = app.graphs.filter(({ flat }) =>
    flat.nodes.some((node) => isBridge(node) && node.property.graph === told),
  );
  return (says.find(({ name }) => name === told) ?? says[0])?.name ?? told;
}

async function listNow(app: App, variables: Variables): Promise<{ channels: LiveChannel[]; notes: string[] }> {
  const channels = new Map<string, LiveChannel>();
  const notes = new Set<string>();
  const stop = await listenNow(app, variables, {
    onRefusal: (why) => notes.add(why),
    onLink(link) {
      const channel = channelOf(link);
      channels.set(channel, { channel, graph: graphOf(app, link.about.graph), since: Math.round(link.about.since) });
      link.close();
    },
  });
  await delay(LIST_MS);
  stop();
  return { channels: [...channels.values()].sort((a, b) => a.since - b.since), notes: [...notes] };
}

/** Gives the agents whose bridges call within a moment, the oldest first. One that is joined does not call. */
export const listChannels: typeof listNow = (...given) => {
  const list = listing.then(() => listNow(...given));
  listing = list.catch(() => undefined);
  return list;
};
