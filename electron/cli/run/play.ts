import { UserError } from '../../../shared/model/errors';
import { startAgent } from '../../backend/start-agent';
import { deferred } from '../../platform/deferred';
import { within } from '../../platform/within';
import type { Agent, AgentOptions } from '../../runner/agent';
import { watchForLull } from './lull';
import type { Narrator } from './narrator';
import type { Step } from './options';

/** This is how quiet the graph must fall after a step, and when there is no step to wait for. */
const QUIET_MS = { afterStep: 250, alone: 1500 };

/** Runs the agent through the steps, and then watches it for `watchMs`. A first Ctrl+C stops it in good order. */
export async function play(options: AgentOptions, steps: Step[], narrator: Narrator, watchMs?: number): Promise<void> {
  const abort = new AbortController();
  const { signal } = abort;
  const lull = watchForLull();
  const ended = deferred();
  let watching = false;
  const onEvent: AgentOptions['onEvent'] = (event) => {
    lull.record(event);
    options.onEvent(event);
    if (event.type === 'run' && (event.state === 'stopped' || event.state === 'failed')) ended.resolve();
  };
  let agent: Agent | undefined;
  const interrupt = (name: NodeJS.Signals): void => {
    // That is how a watch is meant to end.
    if (!watching) narrator.fail(`Stopped by ${name}.`);
    abort.abort();
    void agent?.stop();
  };
  async function settle(quietMs: number): Promise<void> {
    await agent?.idle();
    await lull.wait(quietMs, signal);
    await agent?.idle();
  }
  /** The old node goes on after a swap that fails, and so do the steps. */
  function report(error: unknown): void {
    if (!(error instanceof UserError)) throw error;
    narrator.fail(error.message);
  }

  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    agent = await startAgent({ ...options, onEvent, signal });
    if (options.target !== 'attached') {
      await settle(steps.length > 0 ? QUIET_MS.afterStep : QUIET_MS.alone);
      if (!signal.aborted) narrator.afterGreeting();
    }
    for (const step of steps) {
      if (signal.aborted) break;
      await ('say' in step ? agent.say(step.say) : agent.swap(step.swap).catch(report));
      // Somebody else's conversation may never fall quiet.
      if ('say' in step || options.target !== 'attached') await settle(QUIET_MS.afterStep);
    }
    watching = true;
    if (watchMs) await within(watchMs, ended.promise);
  } finally {
    await agent?.stop();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
