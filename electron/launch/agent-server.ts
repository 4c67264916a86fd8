import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { ServerOverview } from '../../shared/contract/launch';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { JsonObject } from '../../shared/model/json';

/** `/start` alone may spend ten seconds looking for its child. */
const REQUEST_LIMIT_MS = 30_000;
const UNKNOWN_CHANNEL = '10002';

const ADVICE: Record<string, string> = {
  10001: 'It runs as many workers as WORKERS_MAX allows. Stop a channel first.',
  [UNKNOWN_CHANNEL]: 'It has no such channel.',
  10003: 'That channel is in use.',
  10007: 'Its property.json is not valid.',
  10100: 'It does not know that graph, or could not apply the settings.',
  10101: 'It could not start the worker. Its own log says why.',
  10106: 'It cannot read its property.json.',
};

const envelope = z.object({ code: z.coerce.string(), msg: z.string(), data: z.unknown().optional() });
// Go writes an empty list as null, and `/list` begins with one null for each channel.
const graphList = z.array(z.object({ name: z.string(), auto_start: z.boolean().nullish() })).nullish();
const channelList = z.array(z.object({ channelName: z.string(), createTs: z.number() }).nullable()).nullish();

class ServerRefusal extends UserError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export interface AgentServer {
  overview(): Promise<ServerOverview>;
  /** Success means that a worker was spawned. It may be dead already. */
  start(channel: string, graph: string, properties: Record<string, JsonObject>): Promise<void>;
  /** Keeps the worker from timing out. False when it is gone. */
  ping(channel: string): Promise<boolean>;
  /** A worker that is gone already counts as stopped. */
  stop(channel: string): Promise<void>;
}

/** A client of TEN's Go agent server. */
export function agentServer(url: string): AgentServer {
  async function request<Data>(route: string, shape: z.ZodType<Data>, body?: JsonObject): Promise<Data> {
    let response: Response;
    try {
      response = await fetch(url.replace(/\/+$/, '') + route, {
        signal: AbortSignal.timeout(REQUEST_LIMIT_MS),
        ...(body && {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ request_id: randomUUID(), ...body }),
        }),
      });
    } catch (error) {
      const cause = errorMessage((error as Error).cause ?? error);
      throw new UserError(`Cannot reach the agent server at ${url} (${cause}). Check the URL, and that it runs.`);
    }
    const reply = envelope.safeParse(await response.json().catch(() => undefined)).data;
    // Its errors come as HTTP 200 too.
    if (reply && reply.code !== '0') {
      const refusal = `The agent server refused ${route}: ${reply.msg} (code ${reply.code}).`;
      throw new ServerRefusal(reply.code, `${refusal} ${ADVICE[reply.code] ?? ''}`.trim());
    }
    const data = reply && shape.safeParse(reply.data);
    if (!data?.success) {
      throw new UserError(`${url} answered ${route} with HTTP ${response.status}, but not as TEN's agent server does.`);
    }
    return data.data;
  }

  async function reachChannel(route: string, channel: string): Promise<boolean> {
    try {
      await request(route, z.unknown(), { channel_name: channel });
      return true;
    } catch (error) {
      if (error instanceof ServerRefusal && error.code === UNKNOWN_CHANNEL) return false;
      throw error;
    }
  }

  return {
    async overview() {
      const [graphs, channels] = await Promise.all([request('/graphs', graphList), request('/list', channelList)]);
      return {
        graphs: (graphs ?? []).map((graph) => ({ name: graph.name, autoStart: graph.auto_start === true })),
        channels: (channels ?? []).flatMap((item) =>
          item ? { name: item.channelName, createdAt: item.createTs } : [],
        ),
      };
    },
    async start(channel, graph, properties) {
      await request('/start', z.unknown(), { channel_name: channel, graph_name: graph, properties });
    },
    ping: (channel) => reachChannel('/ping', channel),
    stop: async (channel) => void (await reachChannel('/stop', channel)),
  };
}
