import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Option } from 'commander';
import { UserError } from '../../../shared/model/errors';
import { getOwn } from '../../../shared/model/json';
import { changesSince, parseEarlierTrial } from '../../../shared/trials/earlier';
import type { CheckResult, EarlierTrial, TrialReport } from '../../../shared/trials/model';
import { REPORT_FORMATS } from '../../../shared/trials/report/formats';
import { toTerminal } from '../../../shared/trials/report/terminal';
import { checksNotRun, verdictOf, wasTried, withScenariosAsChecks } from '../../../shared/trials/verdict';
import { launchForScenario } from '../../launch/for-scenario';
import { runWholeTrial } from '../../trials/headless';
import { causeOf, statOf } from '../../workspace/disk';
import { loadVariables } from '../../workspace/env';
import { loadApp } from '../../workspace/load';
import { readSourceFile } from '../../workspace/source-file';
import { EXIT_PROBLEMS, type RegisterCommand } from '../command';

interface Options {
  addon: string[];
  check?: string[];
  baseline?: string;
  on: 'embedded' | 'app';
  json?: boolean;
  report?: string[];
}

/** Refuses a report that could not be written now, not after minutes of checks. */
function reportWriter(file: string): (report: TrialReport) => void {
  const render = getOwn(REPORT_FORMATS, path.extname(file).slice(1).toLowerCase());
  if (!render) throw new UserError(`--report ${file}: the name must end in .md, .html or .xml (JUnit).`);
  if (statOf(file)?.isDirectory()) throw new UserError(`--report ${file}: that is a folder.`);
  const attempt = (write: () => unknown): void => {
    try {
      write();
    } catch (error) {
      throw new UserError(`Cannot write ${file}: ${causeOf(error)}`);
    }
  };
  attempt(() => mkdirSync(path.dirname(path.resolve(file)), { recursive: true }));
  return (report) => attempt(() => writeFileSync(file, render(report)));
}

function readBaseline(file: string): EarlierTrial {
  const source = readSourceFile(file);
  if (source.status === 'read') return parseEarlierTrial(file, source.text);
  throw new UserError(
    `--baseline ${file}: ${source.status === 'unreadable' ? source.reason : 'there is no such file.'}`,
  );
}

function checkJson({ name, result, detail, warning, intermittent, sameCauseAs, faultOf, sound }: CheckResult): object {
  const finding = sound && { ...sound.finding, text: sound.text };
  return { name, result, detail, warning, intermittent, sameCauseAs, faultOf, sound: finding };
}

function toJson(report: TrialReport): string {
  const { date, earlier } = report;
  const conformance = withScenariosAsChecks(report);
  const addons = conformance.map((voice) => ({
    addon: voice.addon,
    ...voice.setup,
    checks: voice.checks.map(checkJson),
    notRun: checksNotRun(voice),
  }));
  const changes =
    earlier && changesSince(earlier, conformance).map(({ label, ...change }) => ({ addon: label, ...change }));
  return JSON.stringify({ verdict: verdictOf(report), date, addons, changes }, null, 2);
}

async function trial(folder: string, options: Options): Promise<void> {
  const app = await loadApp(folder);
  const earlier = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const writers = (options.report ?? []).map(reportWriter);
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  const launch = options.on === 'app' ? launchForScenario : undefined;
  const context = { app, variables: await loadVariables(app.snapshot.root), signal: controller.signal, launch };

  let report: TrialReport;
  try {
    // The JSON has no place for the comparison, so with `--json` it is made only for a report.
    report = await runWholeTrial(context, options.addon, {
      only: options.check,
      compare: !options.json || writers.length > 0,
      onProgress: console.error,
    });
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    console.error('patchbay: the trial was cancelled.');
    process.exitCode = EXIT_PROBLEMS;
    return;
  }
  report = { ...report, earlier };
  console.log(options.json ? toJson(report) : toTerminal(report));
  for (const write of writers) write(report);

  const untried = report.conformance.filter((voice) => !wasTried(voice, report.scenarios));
  for (const { addon, checks } of untried) console.error(`patchbay: ${addon} could not be tried. ${checks[0]?.detail}`);
  if (verdictOf(report).result === 'fail') process.exitCode = EXIT_PROBLEMS;
}

export const register: RegisterCommand = (program) => {
  program
    .command('trial')
    .description("Run the conformance checks, a comparison and the app's scenarios on TTS addons")
    .argument('<app>', 'the app folder')
    .requiredOption('--addon <name...>', 'the TTS addons to try')
    .option('--check <name...>', 'run only these: a check, "scenario: NAME", or the group sound, protocol or scenarios')
    .addOption(new Option('--on <target>', 'where the scenarios play').choices(['embedded', 'app']).default('embedded'))
    .option('--baseline <file>', 'list what changed since the trial whose --json output this file holds')
    .option('--json', 'print the checks as JSON')
    .option(
      '--report <file>',
      'write a report: .md, .html or .xml (JUnit); may be repeated',
      (file, files: string[] = []) => [...files, file],
    )
    .action(trial);
};
