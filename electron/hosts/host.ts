import { spawn } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { findTree, killTree, newTreeTag } from '../platform/descendants';
import { signalGroup, startWatchdog } from '../platform/process-group';
import { cutLine, readLines } from '../platform/read-lines';
import { within } from '../platform/within';
import { NO_BYTES, readFrames, writeFrame } from './frames';
import { createOutputLimit } from './output-limit';
import type { FromHost, HostLaunch, ToHost } from './protocol';

const WINDOWS = process.platform === 'win32';
const EXIT_GRACE_MS = 1000;
const MAX_BACKLOG_BYTES = 32 * 1024 * 1024;

export interface HostListener {
  onFrame(frame: FromHost, body: Uint8Array): void;
  /** Receives a line that the extension printed. */
  onOutput(line: string, stream: 'stdout' | 'stderr'): void;
  /** `ending` follows "Its process": "exited with code 1". */
  onExit(ending: string): void;
}

export interface Host {
  post(frame: ToHost, body?: Uint8Array): void;
  /** Says whether the process has stopped reading what it is sent. */
  isBacklogged(): boolean;
  /** Resolves when the process and whatever it started are gone. */
  close(): Promise<void>;
}

export function spawnHost({ command, args, env, channel }: HostLaunch, cwd: string, listener: HostListener): Host {
  const tag = newTreeTag();
  // A process group of its own keeps a terminal's Ctrl+C from the host, and lets us end its children with it.
  const child = spawn(command, args, {
    cwd,
    env: { ...env, [tag]: '1' },
    detached: !WINDOWS,
    windowsHide: true,
    stdio: ['pipe', 'pipe', 'pipe', channel === 'fd3' ? 'overlapped' : 'ignore'],
  });
  const pipe = channel === 'fd3' ? (child.stdio[3] as Duplex) : undefined;
  const input = pipe ?? (child.stdin as Duplex);
  const output = pipe ?? (child.stdout as Duplex);
  // A host exits when its input closes, unless it is stuck. The watchdog covers that.
  const watchdog = child.pid === undefined ? undefined : startWatchdog(child.pid, tag);
  let garbled: string | undefined;
  let descendants: number[] = [];

  const kill = (): void => {
    if (WINDOWS || child.pid === undefined) child.kill('SIGKILL');
    else signalGroup(child.pid, 'SIGKILL');
  };

  input.on('error', () => undefined);
  output.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code) return;
    garbled = `was ended: ${error.message}`;
    kill();
  });
  const mayPass = createOutputLimit((notice) => listener.onFrame({ op: 'log', level: 'warn', text: notice }, NO_BYTES));
  readFrames<FromHost>(output, (frame, body) => {
    if (frame.op !== 'log') return listener.onFrame(frame, body);
    const text = cutLine(String(frame.text));
    if (mayPass(text)) listener.onFrame({ ...frame, text }, body);
  });
  if (pipe) child.stdin?.end();
  for (const stream of pipe ? (['stdout', 'stderr'] as const) : (['stderr'] as const)) {
    readLines(child[stream] as Duplex, (line) => mayPass(line) && listener.onOutput(line, stream));
  }

  const drained = new Promise((resolve) => child.once('close', resolve));
  const exited = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(`could not start: ${error.message}`));
    child.once('exit', (code, signal) => {
      kill();
      resolve(garbled ?? (signal ? `was ended by ${signal}` : `exited with code ${code}`));
    });
  }).then(async (ending) => {
    await killTree(tag, descendants);
    watchdog?.kill('SIGKILL');
    await within(EXIT_GRACE_MS, drained);
    for (const stream of child.stdio) stream?.destroy();
    listener.onExit(ending);
  });

  return {
    post(frame, body) {
      if (input.writable) writeFrame(input, frame, body);
    },
    isBacklogged: () => input.writableLength > MAX_BACKLOG_BYTES,
    async close() {
      descendants = await findTree(tag);
      input.end();
      if (!(await within(EXIT_GRACE_MS, exited))) kill();
      await exited;
    },
  };
}
