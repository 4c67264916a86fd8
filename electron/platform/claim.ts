import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { bestEffort } from './atomic-write';
import { isProcessAlive, processStatus } from './process-alive';

/*
 * A claim is a file whose name says which process owns it, so that others can tell when that process is gone.
 * Where they cannot see the process for sure, the file's time tells them, because its owner keeps touching it.
 */

const TOUCH_MS = 5000;
const STALE_MS = 30_000;
const OWNER = /\.(\d+)-(\d*)-([0-9a-f]{8})-[0-9a-f]{8}\.\w+$/;

export interface Claim {
  file: string;
  /** Ends the claim. The file stays. */
  release(): void;
}

export interface Owner {
  pid: number;
  /** The owner is on another machine or in another container. */
  remote: boolean;
}

const ownFiles = new Set<string>();

/** Names the machine and the container, within which a process id has its meaning. */
function systemId(): string {
  let namespace = '';
  bestEffort(() => {
    namespace = readlinkSync('/proc/self/ns/pid');
  });
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 8);
}

const SYSTEM = systemId();
const STARTED_AT = processStatus(process.pid)?.startedAt ?? '';

/** Claims a name that has never been used, `<stem>.<owner>.<extension>`. The caller makes the file. */
export function claimFile(stem: string, extension: string): Claim {
  const file = `${stem}.${process.pid}-${STARTED_AT}-${SYSTEM}-${randomBytes(4).toString('hex')}.${extension}`;
  const timer = setInterval(() => bestEffort(() => utimesSync(file, new Date(), new Date())), TOUCH_MS).unref();
  ownFiles.add(file);
  return {
    file,
    release() {
      clearInterval(timer);
      ownFiles.delete(file);
    },
  };
}

/** Gives the process that still holds its claim on this file, if one does. */
export function ownerOf(file: string): Owner | undefined {
  const [, id, startedAt, system] = OWNER.exec(file) ?? [];
  if (id === undefined) return undefined;
  const owner = { pid: Number(id), remote: system !== SYSTEM };
  if (!owner.remote) {
    if (owner.pid === process.pid) return ownFiles.has(file) ? owner : undefined;
    if (!isProcessAlive(owner.pid)) return undefined;
    // Linux may hide the processes of other users, and `/proc` then has no folder for one that lives.
    if (STARTED_AT && statSync(`/proc/${id}`, { throwIfNoEntry: false })) {
      return processStatus(owner.pid)?.startedAt === startedAt ? owner : undefined;
    }
  }
  const touchedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Math.abs(Date.now() - touchedAt) < STALE_MS ? owner : undefined;
}
