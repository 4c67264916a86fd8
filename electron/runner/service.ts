import { decodeWav } from '../../shared/audio/wav';
import type { runCalls } from '../../shared/contract/run';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { RunEvent } from '../../shared/model/run-events';
import type { RunRequest } from '../../shared/model/run-requests';
import { settingsOf } from '../../shared/model/settings';
import { deferred } from '../platform/deferred';
import type { Service } from '../platform/service';
import type { ServiceContext } from '../workspace/workspace';
import type { Agent, StartAgent } from './agent';
import { RunView } from './run-view';
import { keepSwap } from './swap/keep';
import type { TraceService } from './trace/service';
import type { Trace } from './trace/trace';

/** Typing in the source view changes the graph at every key, and a half-typed name must not end a node. */
const EDIT_QUIET_MS = 400;

export interface RunService extends Service<typeof runCalls> {
  /** Gets each event after redaction. Returns the function that stops listening. */
  subscribe(listener: (event: RunEvent) => void): () => void;
}

interface Run {
  graph: string;
  trace: Trace;
  abort: AbortController;
  starting: Promise<Agent>;
  agent?: Agent;
}

/** The one agent that the window talks to. */
export function createRunService(
  { emit, workspace }: ServiceContext,
  traces: TraceService,
  startAgent: StartAgent,
): RunService {
  const view = new RunView(emit);
  const listeners = new Set<(event: RunEvent) => void>();
  let run: Run | undefined;
  /** This rises with each Run and Stop, so that one that was overtaken while it waited does nothing. */
  let latestRequest = 0;
  let editTimer: NodeJS.Timeout | undefined;
  let refreshing: Promise<unknown> = Promise.resolve();

  function subscribe(listener: (event: RunEvent) => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  function running(): Run & { agent: Agent } {
    const agent = ['stopping', 'stopped', 'failed'].includes(view.status.state) ? undefined : run?.agent;
    if (!run || !agent) throw new UserError('No agent is running. Press Run first.');
    return { ...run, agent };
  }

  async function stop(): Promise<void> {
    latestRequest++;
    forgetEdits();
    const ending = run;
    ending?.abort.abort();
    const agent = await ending?.starting.catch(() => undefined);
    await agent?.stop();
    if (run === ending) run = undefined;
  }

  async function start(request: RunRequest): Promise<void> {
    const app = workspace.trustedApp();
    const stopped = stop();
    const mine = latestRequest;
    const [variables] = await Promise.all([workspace.variables(), stopped]);
    if (mine !== latestRequest) return;

    const trace = traces.begin(app, variables);
    for (const override of Object.values(request.overrides ?? {})) trace.learn(override);
    view.reset({ state: 'starting', graph: request.graph, target: request.target });
    const { id } = view.status;
    const onEvent = (raw: RunEvent): void => {
      if (view.status.id !== id) return;
      const event = trace.record(raw);
      if (event.type === 'swap' || event.type === 'graph' || (event.type === 'run' && event.state === 'stopped')) {
        view.update({ swaps: event.type === 'run' ? [] : (run?.agent?.swaps() ?? []) });
      }
      view.show(event);
      for (const listener of listeners) listener(event);
    };
    const abort = new AbortController();
    const starting = startAgent({ ...request, app, variables, onEvent, realTime: true, signal: abort.signal });
    const current: Run = { graph: request.graph, trace, abort, starting };
    run = current;
    try {
      current.agent = await starting;
      // The graph may have been edited while its nodes were starting.
      onAppChanged();
    } catch (error) {
      if (abort.signal.aborted) return view.update({ state: 'stopped' });
      const message = trace.redact(errorMessage(error));
      view.update({ state: 'failed', error: message });
      throw new UserError(message);
    }
  }

  /** A vendor's refusal may quote the key that it refused. */
  async function act(action: (agent: Agent) => Promise<unknown>): Promise<void> {
    const { agent, trace } = running();
    try {
      await action(agent);
    } catch (error) {
      throw error instanceof UserError ? new UserError(trace.redact(error.message)) : error;
    }
  }

  /** Brings the graph and the variables as they are now into the run, one refresh after another. */
  function refresh(agent: Agent): Promise<void> {
    forgetEdits();
    const done = refreshing.then(async () => {
      const variables = await workspace.variables();
      if (run?.agent !== agent) return;
      const app = workspace.trustedApp();
      const { trace, graph } = run;
      trace.learn({}, variables);
      for (const node of app.graphs.find(({ name }) => name === graph)?.flat.nodes ?? [])
        trace.learn(settingsOf(app, node));
      const outOfDate = await agent.refresh(app, variables);
      const changed = JSON.stringify(outOfDate) !== JSON.stringify(view.status.outOfDate);
      if (changed && run?.agent === agent) view.update({ outOfDate });
    });
    refreshing = done.catch(() => undefined);
    return done;
  }

  function forgetEdits(): void {
    clearTimeout(editTimer);
    editTimer = undefined;
  }

  function onAppChanged(): void {
    forgetEdits();
    const agent = run?.agent;
    if (!agent || view.status.state !== 'running') return;
    editTimer = setTimeout(() => {
      refresh(agent).catch((error: unknown) => {
        if (run?.agent !== agent || view.status.state !== 'running') return;
        view.update({ outOfDate: { why: 'invalid', detail: run.trace.redact(errorMessage(error)) } });
      });
    }, EDIT_QUIET_MS);
  }

  /** Acts on the agent as the app is now, since an action may need a wire, a key or an addon that was just added. */
  function change(action: (agent: Agent) => Promise<void>, settings = {}): Promise<void> {
    return act(async (agent) => {
      run?.trace.learn(settings);
      await refresh(agent);
      await action(agent);
      if (run?.agent !== agent) return;
      view.update({ swaps: agent.swaps() });
      onAppChanged();
    });
  }

  /** Returns when the turn has begun, or fails if it cannot. */
  function beginTurn(speak: (agent: Agent) => Promise<unknown>): Promise<void> {
    const begun = deferred();
    const unsubscribe = subscribe((event) => event.type === 'turn' && event.phase === 'start' && begun.resolve());
    return act((agent) => Promise.race([begun.promise, speak(agent)])).finally(unsubscribe);
  }

  workspace.onChange(onAppChanged);
  workspace.onLeave(async () => {
    await stop();
    if (view.status.state !== 'idle') view.reset({ state: 'idle' });
  });

  return {
    subscribe,
    dispose: stop,
    handlers: {
      'run.current': () => ({ status: view.status, conversation: view.conversation }),
      'run.start': start,
      'run.stop': stop,
      async 'run.say'({ text }) {
        if (editTimer) await act(refresh);
        await beginTurn((agent) => agent.say(text));
      },
      'run.sayWav': ({ name, wav }) => beginTurn((agent) => agent.sayAudio(decodeWav(wav, name))),
      'run.microphone': (audio) => {
        // The page's last frames may come after Stop.
        if (view.status.state === 'running') run?.agent?.pushMicrophone({ ...audio, channels: 1, bytesPerSample: 2 });
      },
      'run.stopSpeaking': () => act((agent) => agent.stopSpeaking()),
      'run.retrySpeech': ({ turn }) => change(() => beginTurn((agent) => agent.retrySpeech(turn))),
      'run.swap': (request) => change((agent) => agent.swap(request), request.property),
      'run.swapBack': ({ node }) => change((agent) => agent.swapBack(node)),
      'run.revertSwap': ({ node }) => change((agent) => agent.revert(node)),
      'run.restartNode': ({ node }) => change((agent) => agent.restartNode(node)),
      'run.send': (message) => act((agent) => agent.send(message)),
      'run.keepSwap': async ({ node }) => {
        const { agent, graph } = running();
        const swap = agent.swaps().find((candidate) => candidate.node === node);
        if (!swap) throw new UserError(`${node} runs as it is written, so there is no swap to keep.`);
        const notes = keepSwap(workspace, graph, swap);
        agent.keep(node);
        view.update({ swaps: agent.swaps() });
        return { notes };
      },
    },
  };
}
