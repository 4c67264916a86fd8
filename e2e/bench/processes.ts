import { execa } from 'execa';

export interface Process {
  pid: number;
  parent: number;
  /** The resident memory of the process. */
  MB: number;
}

export async function listProcesses(): Promise<Process[]> {
  const windows =
    'Get-CimInstance Win32_Process | % { "$($_.ProcessId) $($_.ParentProcessId) $($_.WorkingSetSize / 1024)" }';
  const { stdout } = await (process.platform === 'win32'
    ? execa('powershell', ['-NoProfile', '-Command', windows])
    : execa('ps', ['-A', '-o', 'pid=,ppid=,rss=']));
  return stdout.split('\n').map((line) => {
    const [pid = 0, parent = 0, kB = 0] = line.trim().split(/\s+/).map(Number);
    return { pid, parent, MB: kB / 1024 };
  });
}

/** Lists a process and all its descendants. */
export async function processTree(root: number): Promise<Process[]> {
  const all = await listProcesses();
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  return tree;
}
