import type { App } from '../model/app';
import { UserError } from '../model/errors';
import type { Recording } from '../recording/reader';
import { asRecording } from './as-recording';
import { createContainerFileReader } from './container-files';
import { linesOf } from './file-lines';
import type { Finding } from './finding';
import { createPrefixReader } from './prefixes';
import { LogSecrets } from './secrets';
import { type ReadSession, Session } from './session';
import { Sessions } from './sessions';
import { type LogShelf, Shelves } from './shelves';

export const LOG_LIMITS = { keptBytes: 64 * 1024 * 1024, sessions: 50, findings: 50 };

/** This is what one process wrote into a log. */
export interface LogSession {
  /** This is its channel or its container, if the log names one. */
  name: string;
  pid?: string;
  /** It began at this time, in milliseconds since 1970. */
  time?: number;
  findings: Finding[];
  recording: Recording;
  /** It is shown on a graph of the app that was given. */
  onGivenGraph: boolean;
  /** Some of its lines were let go, to bound the memory. */
  hasGaps: boolean;
}

/** The same fault in several sessions is one finding, which tells of the first. */
export interface LogFinding extends Finding {
  /** This names the session, where the log has names for them. */
  channel?: string;
  /** So many sessions have it. */
  times: number;
}

export interface Log {
  /** The root cause comes first. A healthy log has none. */
  findings: LogFinding[];
  /** These are in the order in which they began. Of too many, those with findings and the latest are kept. */
  sessions: LogSession[];
  sessionCount: number;
  lines: number;
  spokenTurns: number;
  /** Nodes are at work in it, but it shows neither their start nor a spoken turn, so the cause may lie before it. */
  startMissing: boolean;
}

export interface LogOptions {
  /** This app wrote the log. It gives the nodes their addons and wires. */
  app?: App;
  /** Masks the secrets that the app is known to have. */
  maskKnown?: (text: string) => string;
  keptBytes?: number;
}

type Kept = ReadSession & { shelf: LogShelf; pid?: string };

/**
 * Reads a log that anyone may have written, in bounded memory. Nothing in it is run, fetched or opened, and all that
 * comes out is masked.
 */
export async function readLog(name: string, chunks: AsyncIterable<Uint8Array>, options: LogOptions = {}): Promise<Log> {
  const { app, keptBytes = LOG_LIMITS.keptBytes } = options;
  const secrets = new LogSecrets(options.maskKnown);
  const shelves = new Shelves(keptBytes, secrets.maskAll);
  const findings = new Map<string, LogFinding>();
  const kept: Kept[] = [];
  let sessionCount = 0;
  let spokenTurns = 0;
  let recognised = false;
  let anyNode = false;
  let anyStart = false;

  function addFinding(finding: Finding, channel?: string): void {
    // Request ids and ports differ from one session to the next.
    const key = JSON.stringify([finding.cause, finding.values]).replace(/[\da-f-]{5,}/g, '');
    const known = findings.get(key);
    if (known) known.times++;
    else if (findings.size < LOG_LIMITS.findings) findings.set(key, { ...finding, channel, times: 1 });
  }

  function keep(session: Session): void {
    const read = session.finish();
    for (const finding of read.findings) addFinding(finding, read.name || undefined);
    sessionCount++;
    anyNode ||= session.ten.nodes.all.size > 0;
    anyStart ||= session.ten.showsStart;
    spokenTurns += read.spokenTurns;
    kept.push({ ...read, shelf: session.shelf, pid: session.pid });
    if (kept.length <= LOG_LIMITS.sessions) return;
    const firsts = new Set([...findings.values()].map(({ line }) => line));
    const healthy = kept.findIndex((each) => each.findings.length === 0);
    const repeat = kept.findIndex((each) => !each.findings.some(({ line }) => firsts.has(line)));
    kept.splice(healthy >= 0 ? healthy : repeat, 1)[0]?.shelf.clear();
  }

  const sessions = new Sessions({
    open: () => new Session(shelves.create(), secrets.mask, app),
    close: keep,
    onRecord({ writer, text, exceptionLine }) {
      recognised ||= writer !== 'printed' || (exceptionLine !== undefined && /ten_(?:packages|runtime)/.test(text));
      secrets.learn(text);
    },
  });
  const outOfContainerFile = createContainerFileReader();
  const withoutPrefixes = createPrefixReader();
  let lines = 0;
  for await (const batch of linesOf(name, chunks)) {
    for (const stored of batch) {
      const line = outOfContainerFile(stored);
      lines++;
      if (line !== undefined) sessions.add(withoutPrefixes(line), lines);
    }
  }
  sessions.end();

  if (lines === 0) throw new UserError(`${name} is empty.`);
  if (!recognised && findings.size === 0) {
    throw new UserError(
      `${name} is neither a Patchbay recording nor a TEN log: none of its lines is as TEN writes them. If it is an archive or is encrypted, unpack or decrypt it first.`,
    );
  }
  // The server only notices that a worker has died, and the worker's own lines say why.
  const explained = [...findings.values()].some(({ vague }) => !vague);
  for (const finding of sessions.server.found) {
    if (!explained || !finding.values.error?.startsWith('Worker process')) addFinding(finding);
  }
  const ofServer = ({ cause }: Finding): number => Number(cause === 'serverError');
  const ranked = [...findings.values()].sort(
    (a, b) => Number(a.vague ?? false) - Number(b.vague ?? false) || ofServer(a) - ofServer(b),
  );

  const maskFinding = <Found extends Finding>(found: Found): Found => ({
    ...found,
    values: secrets.maskAll(found.values),
  });
  return {
    findings: ranked.map(maskFinding),
    sessions: kept
      .sort((a, b) => a.line - b.line)
      .map((session) => ({
        name: session.name,
        pid: session.pid,
        time: session.time,
        findings: session.findings.map(maskFinding),
        recording: asRecording(session, app),
        onGivenGraph: session.given !== undefined,
        hasGaps: session.shelf.hasGaps(),
      })),
    sessionCount,
    lines,
    spokenTurns,
    startMissing: anyNode && !anyStart && spokenTurns === 0,
  };
}
