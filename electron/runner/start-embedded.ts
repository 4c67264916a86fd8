import { UserError } from '../../shared/model/errors';
import { startHost } from '../hosts/start-host';
import type { Agent, AgentOptions } from './agent';
import { EmbeddedAgent } from './embedded-agent';
import { graphToRun } from './plan-nodes';

/** Resolves once the agent can be talked to. A node that fails to start is marked, and the rest run without it. */
export async function startEmbedded(options: AgentOptions, host = startHost): Promise<Agent> {
  const { app, signal } = options;
  const agent = new EmbeddedAgent(options, graphToRun(app, options.graph), host);
  const callOff = (): void => void agent.stop();
  signal?.addEventListener('abort', callOff);
  try {
    if (!signal?.aborted) await agent.start();
    if (signal?.aborted) throw new UserError('The start was called off.');
    return agent;
  } catch (error) {
    await agent.stop();
    throw error;
  } finally {
    signal?.removeEventListener('abort', callOff);
  }
}
