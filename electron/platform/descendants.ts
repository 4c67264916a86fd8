import { randomBytes } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { execa } from 'execa';
import { bestEffort } from './atomic-write';
import { processStatus } from './process-alive';

/*
 * A child that starts a session of its own escapes its parent's process group, and loses its parent when that exits.
 * It still has the environment that it inherited, so a variable with a random name finds it.
 */

/** A process that is being killed may have started another just before. */
const MOST_SWEEPS = 10;

interface Listed {
  pid: number;
  parent: number;
  environment: string;
}

/** Gives the name of a variable to set for one process tree. */
export function newTreeTag(): string {
  return `PATCHBAY_TREE_${randomBytes(8).toString('hex').toUpperCase()}`;
}

async function listFromProc(): Promise<Listed[]> {
  const ownStart = Number(processStatus(process.pid)?.startedAt ?? 0);
  const listed: Listed[] = [];
  for (const pid of (await readdir('/proc').catch(() => [])).map(Number).filter(Boolean)) {
    const status = processStatus(pid);
    // What is older than Patchbay cannot descend from it.
    if (!status || Number(status.startedAt) < ownStart) continue;
    const environment = await readFile(`/proc/${pid}/environ`, 'latin1').catch(() => '');
    listed.push({ pid, parent: status.parent, environment });
  }
  return listed;
}

async function listFromPs(): Promise<Listed[]> {
  const { stdout = '' } = await execa('ps', ['axeww', '-o', 'pid=,ppid=,command='], { reject: false });
  return [...stdout.matchAll(/^ *(\d+) +(\d+) (.*)$/gm)].map(([, pid, parent, environment = '']) => ({
    pid: Number(pid),
    parent: Number(parent),
    environment,
  }));
}

/** Finds the processes that carry the tag, and their children, which may have been given another environment. */
export async function findTree(tag: string): Promise<number[]> {
  if (process.platform === 'win32') return [];
  const listed = await (process.platform === 'linux' ? listFromProc() : listFromPs());
  const found = new Set(listed.filter(({ environment }) => environment.includes(`${tag}=`)).map(({ pid }) => pid));
  for (const known of found) for (const { pid, parent } of listed) if (parent === known) found.add(pid);
  return [...found];
}

/** Kills what is left of a tree, with the processes that `findTree` gave a moment ago, while their parents lived. */
export async function killTree(tag: string, foundEarlier: number[] = []): Promise<void> {
  let left = [...foundEarlier, ...(await findTree(tag))];
  for (let sweep = 0; left.length > 0 && sweep < MOST_SWEEPS; sweep++) {
    for (const pid of left) bestEffort(() => process.kill(pid, 'SIGKILL'));
    left = await findTree(tag);
  }
}

/** Gives a shell command that kills the processes with the tag, for when Patchbay is not there to do it. */
export function killTreeCommand(tag: string): string {
  // The brackets keep the pattern from matching the command that holds it.
  const pattern = `'${tag}[=]'`;
  const pids =
    process.platform === 'linux'
      ? `grep -ls ${pattern} /proc/[0-9]*/environ | cut -d/ -f3`
      : `ps axeww -o pid=,command= | grep ${pattern} | awk '{ print $1 }'`;
  return `for pid in $(${pids}); do kill -KILL $pid; done`;
}
