import { UserError } from '../../shared/model/errors';
import type { Variables } from '../../shared/model/variables';
import { type Ending, startGroup } from './process-group';

/** A long task reports through this, and is cancelled through it. */
export interface Progress {
  onLine(line: string): void;
  /** Gets how far the present step is, from 0 to 1, or nothing if it cannot tell. */
  onFraction?(fraction: number | undefined): void;
  signal?: AbortSignal;
}

export interface ToolResult extends Ending {
  /** The tool's last lines of output. */
  tail: string[];
}

const TAIL_LINES = 40;

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new UserError('Cancelled.');
}

/** Runs an installer, git or pytest. Neither it nor its children outlive Patchbay. */
export async function runTool(
  command: string[],
  { cwd, env, onLine, signal }: Progress & { cwd: string; env: Variables },
): Promise<ToolResult> {
  throwIfCancelled(signal);
  const tail: string[] = [];
  const group = startGroup(command, {
    cwd,
    env: { ...env, NO_COLOR: '1', PYTHONUNBUFFERED: '1', PYTHONIOENCODING: 'utf-8' },
    onLine(line) {
      if (line.trim() && tail.push(line) > TAIL_LINES) tail.shift();
      onLine(line);
    },
  });
  const cancel = (): void => void group.stop();
  signal?.addEventListener('abort', cancel);
  const ending = await group.ended;
  signal?.removeEventListener('abort', cancel);
  throwIfCancelled(signal);
  return { ...ending, tail };
}

/** Gives the lines that say why a tool failed. */
export function whyToolFailed({ tail, ending }: ToolResult): string {
  const first = tail.findIndex((line) => /^\s*(error|fatal|×)/i.test(line));
  return (first < 0 ? tail.slice(-4) : tail.slice(first, first + 8)).join('\n') || `It ${ending}.`;
}
