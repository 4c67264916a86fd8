import { readFileSync } from 'node:fs';

export interface ProcessStatus {
  parent: number;
  group: number;
  /** The start is in clock ticks since boot. It tells the process from a later one with the same id. */
  startedAt: string;
}

/** Reads a living process from Linux's `/proc`. A zombie counts as gone, as containers often have no init to reap it. */
export function processStatus(pid: number): ProcessStatus | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    if (fields[0] === 'Z') return undefined;
    return { parent: Number(fields[1]), group: Number(fields[2]), startedAt: fields[19] ?? '' };
  } catch {
    return undefined;
  }
}

/** Another user's process refuses the signal, and so exists. */
export function isProcessAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
