import { type ChildProcess, spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { execa } from 'execa';
import type { Variables } from '../../shared/model/variables';
import { killTree, killTreeCommand, newTreeTag } from './descendants';
import { processStatus } from './process-alive';
import { readLines } from './read-lines';

const WINDOWS = process.platform === 'win32';
const GRACE_MS = 5000;
const POLL_MS = 50;

export interface Ending {
  ok: boolean;
  /** Follows the program's name: "exited with code 1". */
  ending: string;
}

export interface ProcessGroup {
  /** Resolves when the first process has ended and whatever it left behind is gone. */
  ended: Promise<Ending>;
  /** Signals the whole group, and kills it if it lingers. */
  stop(): Promise<void>;
}

export interface GroupOptions {
  cwd: string;
  env: Variables;
  onLine(line: string, stream: 'stdout' | 'stderr'): void;
  graceMs?: number;
}

/** Returns false when the group has no process left. */
export function signalGroup(id: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-id, signal);
  } catch {
    return false;
  }
}

/** A container often has no init to reap orphans, and a group of zombies still takes signals. */
function hasLivingMember(id: number): boolean {
  if (!signalGroup(id, 0)) return false;
  if (process.platform !== 'linux') return true;
  return readdirSync('/proc').some((entry) => /^\d/.test(entry) && processStatus(Number(entry))?.group === id);
}

async function endGroup(id: number, graceMs: number): Promise<void> {
  if (WINDOWS) return void (await execa('taskkill', ['/T', '/F', '/PID', String(id)], { reject: false }));
  // TEN exits at once on a second signal, so it gets exactly one.
  if (!signalGroup(id, 'SIGTERM')) return;
  const deadline = Date.now() + graceMs;
  while (Date.now() < deadline && hasLivingMember(id)) await delay(POLL_MS);
  signalGroup(id, 'SIGKILL');
}

/** Waits on a pipe from Patchbay, so that it ends the group even if Patchbay is killed. */
export function startWatchdog(id: number, tag: string): ChildProcess {
  const script = WINDOWS
    ? `set /p line= & taskkill /T /F /PID ${id}`
    : `read line; kill -TERM -${id} && sleep 2 && kill -KILL -${id}; ${killTreeCommand(tag)}`;
  const watchdog = spawn(script, {
    shell: true,
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  return watchdog.on('error', () => undefined);
}

function startFailure(error: NodeJS.ErrnoException): string {
  if (error.code === 'ENOENT') return 'could not start: it, or its interpreter, was not found';
  if (error.code === 'EACCES') return 'could not start: it is not executable';
  return `could not start: ${error.message}`;
}

/** Start scripts and `tman run` forward no signals, so what they start gets a process group of its own. */
export function startGroup([command = '', ...args]: string[], options: GroupOptions): ProcessGroup {
  const tag = newTreeTag();
  const child = spawn(command, args, {
    cwd: options.cwd,
    env: { ...options.env, [tag]: '1' },
    detached: !WINDOWS,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const { pid } = child;
  if (pid === undefined) {
    const ended = new Promise<Ending>((resolve) =>
      child.once('error', (error) => resolve({ ok: false, ending: startFailure(error) })),
    );
    return { ended, stop: async () => void (await ended) };
  }

  for (const stream of ['stdout', 'stderr'] as const) {
    readLines(child[stream], (line) => options.onLine(line, stream));
  }
  const watchdog = startWatchdog(pid, tag);
  const drained = new Promise((resolve) => child.once('close', resolve));
  let ending: Promise<void> | undefined;
  const end = (): Promise<void> => (ending ??= endGroup(pid, options.graceMs ?? GRACE_MS).then(() => killTree(tag)));

  const ended = new Promise<Ending>((resolve) => {
    child.once('exit', async (code, signal) => {
      if (!WINDOWS) await end();
      watchdog.kill('SIGKILL');
      // A daemon that left the group and the environment behind may hold the pipes open for ever.
      await Promise.race([drained, delay(1000, undefined, { ref: false })]);
      child.stdout.destroy();
      child.stderr.destroy();
      resolve({ ok: code === 0, ending: signal ? `was ended by ${signal}` : `exited with code ${code}` });
    });
  });
  return {
    ended,
    async stop() {
      await end();
      await ended;
    },
  };
}
