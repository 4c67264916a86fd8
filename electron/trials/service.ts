import type { TrialsState, trialsCalls } from '../../shared/contract/trials';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { createRedactor } from '../../shared/trace/redact';
import { toEarlierTrial } from '../../shared/trials/earlier';
import { labelCandidates } from '../../shared/trials/labels';
import type { Candidate, TrialProgress } from '../../shared/trials/model';
import type { Service } from '../platform/service';
import type { ServiceContext } from '../workspace/workspace';
import { addonOnTrial } from './candidate';
import { measureVoice, stepsPerVoice } from './compare';
import { runConformance } from './conformance/run-conformance';
import { runScenario } from './run-scenario';
import { loadChosenVoices, loadResults, NO_RESULTS, saveChosenVoices, saveResults } from './saved';
import { createTtsExtension } from './scaffold';
import { listScenarios, saveScenario } from './scenario-files';
import { isOutdated, setupOf } from './setup';
import type { LaunchScenario, TrialContext } from './voice-tester';

const NOTHING_YET: TrialsState = { ...NO_RESULTS, checkedAt: undefined, progress: null };
const MOST_EARLIER_TRIALS = 20;

type Job = (context: TrialContext, report: (subject: string, done: number) => void) => Promise<void>;

function labelled({ app, variables }: TrialContext, candidates: Candidate[]): (Candidate & { label: string })[] {
  for (const candidate of candidates) addonOnTrial(app, candidate);
  const redactor = createRedactor(app, variables);
  const labels = labelCandidates(candidates).map(redactor.text);
  return candidates.map((candidate, index) => ({ ...candidate, label: labels[index] ?? candidate.addon }));
}

export function createTrialsService(
  { emit, workspace }: ServiceContext,
  launch: LaunchScenario,
): Service<typeof trialsCalls> {
  let state = NOTHING_YET;
  let loaded = false;
  let running: { controller: AbortController; ended: Promise<unknown> } | undefined;

  function update(change: Partial<TrialsState>): void {
    state = { ...state, ...change };
    emit('trials.changed', change);
  }

  function current(): TrialsState {
    if (!loaded && workspace.isOpen()) {
      state = { ...NOTHING_YET, ...loadResults(workspace.app()) };
      loaded = true;
    }
    return state;
  }

  function save(app: App): void {
    const { progress: _, ...results } = state;
    saveResults(app, results);
  }

  /** Trials run one at a time, since two would spoil each other's timings. What a cancelled one had finished is kept. */
  async function run(kind: TrialProgress['kind'], total: number, job: Job): Promise<void> {
    if (running) throw new UserError('A trial is under way. Wait for it, or cancel it.');
    const app = workspace.trustedApp();
    current();
    const controller = new AbortController();
    const { signal } = controller;
    const report = (subject: string, done: number): void => update({ progress: { kind, subject, done, total } });
    report('', 0);
    const work = workspace
      .variables()
      .then((variables) => job({ app, variables, signal }, report))
      .finally(() => {
        running = undefined;
        update({ progress: null });
        save(app);
      });
    running = { controller, ended: work.catch(() => undefined) };
    await work.catch((error) => {
      if (!signal.aborted) throw error;
    });
  }

  async function cancel(): Promise<void> {
    running?.controller.abort();
    await running?.ended;
  }

  workspace.onLeave(async () => {
    await cancel();
    update(NOTHING_YET);
    loaded = false;
  });

  return {
    dispose: cancel,
    handlers: {
      'trials.current': current,
      'trials.chosen': () => (workspace.isOpen() ? loadChosenVoices(workspace.app()) : null),
      'trials.choose': async ({ candidates }) => {
        const context = { app: workspace.app(), variables: await workspace.variables() };
        saveChosenVoices(context.app, context.variables, candidates);
        const before = current().conformance;
        const conformance = before.map((voice) => ({ ...voice, outdated: isOutdated(context, voice, candidates) }));
        if (conformance.every(({ outdated }, index) => outdated === Boolean(before[index]?.outdated))) return;
        update({ conformance });
        save(context.app);
      },
      'trials.cancel': cancel,

      'trials.conformance': ({ candidates, checks }) =>
        run('conformance', candidates.length * checks.length, async (context, report) => {
          let started = 0;
          const voices = labelled(context, candidates);
          const { conformance, checkedAt, earlier } = state;
          const last =
            checkedAt && conformance.some((voice) => voice.checks.length > 0)
              ? [toEarlierTrial(conformance, checkedAt)]
              : [];
          update({
            conformance: voices.map((voice) => ({
              addon: voice.addon,
              label: voice.label,
              checks: [],
              setup: setupOf(context, voice),
            })),
            checkedAt: new Date().toISOString(),
            earlier: [...last, ...earlier].slice(0, MOST_EARLIER_TRIALS),
          });
          for (const [index, voice] of voices.entries()) {
            await runConformance(context, voice, {
              checks,
              onStart: (name) => report(`${voice.label}: ${name}`, started++),
              onResult: (results) =>
                update({
                  conformance: state.conformance.map((old, at) => (at === index ? { ...old, checks: results } : old)),
                }),
            });
          }
        }),

      'trials.compare': ({ candidates, ...options }) =>
        run('comparison', candidates.length * stepsPerVoice(options), async (context, report) => {
          let done = 0;
          const script = createRedactor(context.app, context.variables).value(options.script);
          update({ comparison: null });
          for (const voice of labelled(context, candidates)) {
            report(voice.label, done);
            const onStep = (): void => report(voice.label, ++done);
            const measured = await measureVoice(context, voice, voice.label, { ...options, onStep });
            update({
              comparison: { script, rounds: options.rounds, voices: [...(state.comparison?.voices ?? []), measured] },
            });
          }
        }),

      'trials.runScenarios': ({ files, onTen }) =>
        run('scenario', files.length, async (context, report) => {
          const all = listScenarios(context.app.snapshot.root);
          const gone = files.find((file) => !all.some((scenario) => scenario.file === file));
          if (gone) throw new UserError(`${gone} is not one of this app's scenarios.`);
          update({ scenarios: state.scenarios.filter(({ file }) => !files.includes(file)) });
          for (const [index, scenario] of all.filter(({ file }) => files.includes(file)).entries()) {
            report(scenario.file, index);
            const result = await runScenario({ ...context, launch: onTen ? launch : undefined }, scenario);
            update({ scenarios: [...state.scenarios, result] });
          }
        }),

      'trials.scenarios': () => listScenarios(workspace.app().snapshot.root),

      'trials.saveScenario': ({ file: existing, text }) => {
        const file = saveScenario(workspace.app().snapshot.root, text, existing);
        update({ scenarios: current().scenarios.filter((result) => result.file !== file) });
        save(workspace.app());
        return { file };
      },

      'trials.createTts': async ({ name, language }) => {
        const folder = createTtsExtension(workspace.app(), name, language);
        await workspace.rescan();
        return { folder };
      },
    },
  };
}
