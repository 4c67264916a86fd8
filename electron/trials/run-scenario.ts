import { EventEmitter, once } from 'node:events';
import type { ScenarioFile } from '../../shared/contract/trials';
import { inEnglish } from '../../shared/diagnosis/causes';
import { diagnoseHiddenFault } from '../../shared/diagnosis/diagnose';
import type { App, Graph } from '../../shared/model/app';
import { errorMessage, UserError } from '../../shared/model/errors';
import type { Audio, RunEvent, TurnOutcome } from '../../shared/model/run-events';
import { createRedactor } from '../../shared/trace/redact';
import type { Candidate, ScenarioResult } from '../../shared/trials/model';
import { detailOf } from '../../shared/trials/report/text';
import { describeStep, type Expectation, parseScenario, type Step } from '../../shared/trials/scenario';
import type { Agent, AgentOptions } from '../runner/agent';
import { graphToRun } from '../runner/plan-nodes';
import { startEmbedded } from '../runner/start-embedded';
import { readRecording, type StepOutcome, verifyHeard } from './run-scenario-speech';
import type { TrialContext } from './voice-tester';

interface HeardTurn {
  began: number;
  /** The agent took the user to have said this. */
  asked?: string;
  /** By transcript line. */
  text: Map<string, string>;
  voices: Set<string>;
  frames: Audio[];
  firstAudioMs?: number;
  outcome?: TurnOutcome;
  detail?: string;
  partly?: boolean;
}

/** What the user would have read and heard, turn by turn. */
class Listener extends EventEmitter {
  private readonly turns = new Map<number, HeardTurn>();
  latest?: HeardTurn;
  /** Why the agent would be deaf or mute on TEN's runtime. */
  hiddenFault?: string;

  hear(event: RunEvent): void {
    if (event.type === 'turn' && event.phase === 'start') {
      this.latest = { began: event.t, text: new Map(), voices: new Set(), frames: [] };
      this.turns.set(event.turn, this.latest);
    }
    const [hidden] = event.type === 'run' && event.state === 'starting' ? (event.hiddenFaults ?? []) : [];
    if (hidden) this.hiddenFault = inEnglish(diagnoseHiddenFault(hidden));
    const turn = 'turn' in event ? this.turns.get(event.turn) : undefined;
    if (!turn) return;
    if (event.type === 'transcript' && event.role === 'user') turn.asked = event.text;
    if (event.type === 'transcript' && event.role === 'assistant') turn.text.set(event.id, event.text);
    if (event.type === 'turn' && event.phase === 'end')
      Object.assign(turn, { outcome: event.outcome, detail: event.detail, partly: event.partly });
    if (event.type === 'speaker' && event.action === 'play') turn.frames.push(event.audio);
    if (event.type === 'speaker' && event.action === 'play' && event.audio.pcm.some((byte) => byte !== 0)) {
      turn.firstAudioMs ??= Math.round(event.t - turn.began);
      turn.voices.add(event.addon);
    }
    this.emit('change');
  }
}

function normalize(text: string): string {
  return text.toLowerCase().replace(/\s+/g, ' ').trim();
}

function replyOf(turn: HeardTurn | undefined): string {
  return [...(turn?.text.values() ?? [])].join(' ');
}

/** Gives what it found, or throws what it missed. */
function verify(turn: HeardTurn | undefined, { text, heard, audio, voice, firstAudioWithinMs }: Expectation): string {
  const reply = replyOf(turn);
  const voices = [...(turn?.voices ?? [])].join(' and ');
  if (text && !normalize(reply).includes(normalize(text))) {
    throw new UserError(reply ? `The reply was "${reply}"` : 'There was no reply.');
  }
  if (audio === false && voices) throw new UserError(`${voices} spoke.`);
  if ((audio || heard || voice || firstAudioWithinMs) && (!voices || turn?.outcome !== 'spoken' || turn.partly)) {
    const what = voices ? 'The reply was not spoken to its end' : 'No audio came';
    throw new UserError(`${what}. ${turn?.detail ?? `The turn ended as ${turn?.outcome ?? 'silent'}.`}`);
  }
  if (voice && voices !== voice) throw new UserError(`The voice was ${voices}.`);
  const first = voices && `First audio from ${voices} came after ${turn?.firstAudioMs} ms.`;
  if (firstAudioWithinMs && (turn?.firstAudioMs ?? 0) > firstAudioWithinMs) throw new UserError(first);
  return first || 'No audio came.';
}

/** `say` and `speak` do not wait for the reply, so that the next step may interrupt it. Other steps wait for it first. */
function stepPlayer(
  context: TrialContext,
  file: string,
  agent: Agent,
  listener: Listener,
): (step: Step) => Promise<StepOutcome> {
  const { app, signal } = context;
  let turn: Promise<unknown> = agent.idle();
  /** The turn before the one that is under way. */
  let before: HeardTurn | undefined;
  const say = (line: string | Audio): void => {
    before = listener.latest;
    turn = typeof line === 'string' ? agent.say(line) : agent.sayAudio(line);
    turn.catch(() => undefined);
  };

  return async (step) => {
    if ('interrupt' in step) {
      let over = false;
      const ended = turn.then(() => (over = true));
      const speaking = (): boolean => listener.latest !== before && listener.latest?.firstAudioMs !== undefined;
      while (!speaking() && !over) await Promise.race([once(listener, 'change', { signal }), ended]);
      const cut = listener.latest;
      const cutShort = turn;
      if (!speaking() || cut?.outcome)
        throw new UserError('The agent was not speaking, so there was nothing to interrupt.');
      say(step.interrupt);
      await cutShort;
      if (cut?.outcome !== 'interrupted')
        throw new UserError(`The reply ended as ${cut?.outcome}, not as interrupted.`);
      return { detail: 'The reply was cut off.' };
    }
    await turn;
    signal.throwIfAborted();
    const { latest } = listener;
    if ('expect' in step) {
      const detail = verify(latest, step.expect);
      const { heard } = step.expect;
      return heard ? verifyHeard(context, heard, { text: replyOf(latest), frames: latest?.frames ?? [] }) : { detail };
    }
    if ('swap' in step) await agent.swap(step.swap);
    else if ('say' in step) say(step.say);
    else {
      say(readRecording(app.snapshot.root, file, step.speak));
      // A recording that nothing hears is this step's failure, and not the next one's.
      let over = false;
      const ended = turn.then(() => (over = true));
      while (listener.latest === latest && !over) await Promise.race([once(listener, 'change', { signal }), ended]);
      const asked = listener.latest !== latest && listener.latest?.asked;
      if (asked) return { detail: `The agent heard "${asked}"` };
    }
    return { detail: '' };
  };
}

/** The app as it would be with the candidate in every TTS node of the graph. No file changes. */
function withVoice(app: App, graph: Graph, { addon, property }: Candidate): App {
  const nodes = graph.flat.nodes.map((node) =>
    node.role === 'tts' && node.addon !== addon ? { ...node, addon, property } : node,
  );
  return { ...app, graphs: [{ ...graph, flat: { ...graph.flat, nodes } }] };
}

/** Plays a scenario against a run of its own. The first step that fails ends it. Rejects only when cancelled. */
export async function runScenario(
  { app, variables, signal, launch }: TrialContext,
  { file, text, unreadable }: ScenarioFile,
  voice?: Candidate,
): Promise<ScenarioResult> {
  const began = performance.now();
  const redactor = createRedactor(app, variables);
  const result: ScenarioResult = {
    name: file,
    file,
    addon: voice?.addon,
    result: 'pass',
    detail: '',
    ms: 0,
    steps: [],
  };
  let agent: Agent | undefined;
  let current: ScenarioResult['steps'][number] | undefined;
  const stop = (): void => void agent?.stop();
  signal.addEventListener('abort', stop);
  try {
    if (unreadable) throw new UserError(unreadable);
    const scenario = parseScenario(file, text);
    for (const step of scenario.steps) if ('swap' in step) redactor.learn(step.swap.property ?? {});
    result.name = scenario.name;
    result.steps = scenario.steps.map((step) => ({ step: describeStep(step), result: 'skip', detail: '' }));
    const graph = graphToRun(app, scenario.graph);
    const listener = new Listener();
    const options: AgentOptions = {
      app,
      graph: graph.name,
      target: 'embedded',
      standIns: scenario.standIns,
      // A reply can be spoken over only while it plays. Otherwise nothing is gained by waiting for it.
      realTime: scenario.steps.some((step) => 'interrupt' in step),
      variables,
      signal,
      onEvent: (event) => listener.hear(event),
    };
    agent = await (launch?.(options, voice) ??
      startEmbedded({ ...options, app: voice ? withVoice(app, graph, voice) : app }));
    const play = stepPlayer({ app, variables, signal }, file, agent, listener);
    for (const [index, step] of scenario.steps.entries()) {
      current = result.steps[index];
      const outcome = await play(step);
      Object.assign(current ?? {}, { detail: detailOf(outcome).trim(), result: 'pass' });
      if (outcome.warning) result.warning ??= `Step ${index + 1}: ${outcome.warning}`;
    }
    await agent.idle();
    current = undefined;
    if (listener.hiddenFault) throw new UserError(listener.hiddenFault);
    result.detail = scenario.steps.length === 1 ? 'Its one step passed.' : `All ${scenario.steps.length} steps passed.`;
  } catch (error) {
    const detail = errorMessage(error);
    if (current) Object.assign(current, { result: 'fail', detail });
    result.result = 'fail';
    result.detail = current ? `Step ${result.steps.indexOf(current) + 1}, ${current.step}: ${detail}` : detail;
  } finally {
    signal.removeEventListener('abort', stop);
    await agent?.stop();
  }
  signal.throwIfAborted();
  return redactor.value({ ...result, ms: Math.round(performance.now() - began) });
}
