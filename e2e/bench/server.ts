import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { scratchFolder } from '../../test/files';

export interface Server {
  url: string;
  pid: number;
  end(): Promise<void>;
}

const running = new Set<ChildProcess>();

async function end(child: ChildProcess): Promise<void> {
  if (running.has(child) && child.kill()) await once(child, 'exit');
}

/** Runs a Node program until it prints its loopback address. */
export async function startServer(args: string[], env: Record<string, string> = {}): Promise<Server> {
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env }, cwd: scratchFolder() });
  running.add(child);
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      log += `${line}\n`;
      const address = /http:\/\/127\.0\.0\.1:\S+/.exec(line);
      if (address) resolve(address[0]);
    });
    child.on('exit', () => {
      running.delete(child);
      reject(new Error(`${args[0]} ended early:\n${log}`));
    });
  });
  return { url, pid: child.pid ?? 0, end: () => end(child) };
}

export async function endServers(): Promise<void> {
  await Promise.all([...running].map(end));
}
