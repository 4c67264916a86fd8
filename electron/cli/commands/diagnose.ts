import { createReadStream } from 'node:fs';
import path from 'node:path';
import { type Diagnosis, inEnglish } from '../../../shared/diagnosis/causes';
import { UserError } from '../../../shared/model/errors';
import { findingsOf } from '../../../shared/recording/findings';
import { checkRecordingSize, looksLikeRecording, readRecording } from '../../../shared/recording/reader';
import { readLog } from '../../../shared/ten-log/read-log';
import { causeOf, statOf } from '../../workspace/disk';
import { resolveUserPath } from '../../workspace/load';
import { redactorOf } from '../app-redactor';
import { EXIT_PROBLEMS, type RegisterCommand } from '../command';
import { loadTarget, refuseBrokenFile } from '../target';
import { printable } from '../terminal';

interface Finding {
  message: string;
  node?: string;
  line?: number;
  cause: string;
  channel?: string;
  times?: number;
  turn?: number;
}

/** `covered` says what was looked at, since "no fault" is worth no more than that. */
interface Report {
  findings: Finding[];
  covered: string;
}

const STDIN = '-';
const MEGABYTE = 2 ** 20;
/** A smaller file is read before anyone could wonder. */
const PROGRESS_FROM_BYTES = 16 * MEGABYTE;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function toFinding(found: Diagnosis & Pick<Finding, 'line' | 'channel' | 'times' | 'turn'>): Finding {
  const { cause, values, line, channel, times, turn } = found;
  return { message: inEnglish(found), node: values.node, line, cause, channel, times, turn };
}

async function* chunksOf(file: string): AsyncGenerator<Uint8Array> {
  const size = file === STDIN ? 0 : (statOf(file)?.size ?? 0);
  const showsProgress = process.stderr.isTTY && size > PROGRESS_FROM_BYTES;
  let read = 0;
  try {
    for await (const chunk of file === STDIN
      ? process.stdin
      : createReadStream(file, { highWaterMark: MEGABYTE / 4 })) {
      read += chunk.length;
      if (showsProgress) process.stderr.write(`\rReading… ${Math.floor((100 * read) / size)}%`);
      yield chunk;
    }
  } catch (error) {
    throw new UserError(`Cannot read ${file}: ${causeOf(error)}.`);
  } finally {
    if (showsProgress) process.stderr.write('\r\u001b[K');
  }
}

async function diagnoseRecording(name: string, chunks: AsyncIterable<Uint8Array>): Promise<Report> {
  const parts: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    checkRecordingSize(name, bytes);
    parts.push(chunk);
  }
  const { overview, cutShort } = await readRecording(name, Buffer.concat(parts));
  if (cutShort) console.error(`${name} ends early, so the last part of the run is missing.`);
  return { findings: findingsOf(overview).map(toFinding), covered: counted(overview.turns.length, 'turn') };
}

async function diagnoseLog(name: string, chunks: AsyncIterable<Uint8Array>, appPath?: string): Promise<Report> {
  const target = appPath === undefined ? undefined : await loadTarget(appPath);
  if (target) refuseBrokenFile(target);
  const app = target?.app;
  // Only a window would show the lines, so none is kept.
  const log = await readLog(name, chunks, { app, maskKnown: app && (await redactorOf(app)).known, keptBytes: 0 });
  if (app && !log.sessions.some(({ onGivenGraph }) => onGivenGraph)) {
    console.error(`The log shows none of the graphs of ${appPath}, so it was read without one.`);
  }
  if (log.startMissing) console.error(`${name} does not show the app's start, so an earlier cause may be missing.`);
  const covered = `${counted(log.lines, 'line')}, with ${counted(log.spokenTurns, 'spoken turn')}`;
  return { findings: log.findings.map(toFinding), covered };
}

function describe(name: string, { message, line, channel, times = 1, turn }: Finding): string {
  const place = [line === undefined ? name : `${name}:${line}`, turn !== undefined && `turn ${turn}`, channel];
  return printable(`${place.filter(Boolean).join(', ')}: ${message}${times > 1 ? ` (${times} times)` : ''}`);
}

async function diagnose(given: string, options: { app?: string; json?: boolean }): Promise<void> {
  const file = given === STDIN ? given : resolveUserPath(given);
  const name = given === STDIN ? 'standard input' : path.basename(file);
  const rest = chunksOf(file);
  const { value: first = new Uint8Array() } = await rest.next();
  const chunks = (async function* () {
    yield first;
    yield* rest;
  })();
  const { findings, covered } = looksLikeRecording(first.subarray(0, 4096))
    ? await diagnoseRecording(name, chunks)
    : await diagnoseLog(name, chunks, options.app);

  if (options.json) process.stdout.write(`${JSON.stringify({ findings }, null, 2)}\n`);
  else if (findings.length === 0) console.log(`No fault found in ${covered}.`);
  else for (const finding of findings) console.log(describe(name, finding));
  if (findings.length > 0) process.exitCode = EXIT_PROBLEMS;
}

export const register: RegisterCommand = (program) => {
  program
    .command('diagnose')
    .description('Say what went wrong in a TEN log or a recording')
    .argument('<file>', 'the log or the recording, or - for standard input')
    .option('--app <app>', 'the app that wrote the log, or its property file')
    .option('--json', 'print the findings as JSON')
    .action(diagnose);
};
