import { execa } from 'execa';
import { COMMAND } from '../designer';
import { type Row, within } from '../figure';
import { generateDrawing, writeGeneratedApp } from '../generated-app';
import { inTurns, medianOf } from '../samples';

const RUNS = 5;
const REPORT_MEMORY = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

type Sample = Record<'ms' | 'MB', number>;

function checking(nodes: number): () => Promise<Sample> {
  const app = writeGeneratedApp(generateDrawing(nodes), { positions: false });
  return async () => {
    const began = performance.now();
    const args = ['--import', REPORT_MEMORY, COMMAND, 'check', app, '--json'];
    const { exitCode, stderr } = await execa(process.execPath, args, { reject: false });
    if (exitCode !== 1) throw new Error(`check did not find the planted problems: ${stderr}`);
    return { ms: performance.now() - began, MB: Number(stderr) / 1024 };
  };
}

export async function check(): Promise<Row[]> {
  const { tiny, small, large } = await inTurns(RUNS, {
    tiny: checking(10),
    small: checking(1000),
    large: checking(10_000),
  });
  return (['ms', 'MB'] as const).flatMap((unit) => {
    const [start, baseline, ours] = [medianOf(tiny, unit), medianOf(small, unit), medianOf(large, unit)];
    const what = unit === 'ms' ? 'Time' : 'Peak memory';
    return [
      within(12, `${what} at 10,000 nodes, against 1,000`, ours, baseline, unit),
      // Starting the program costs the same at any size, and would hide a steep curve.
      within(12, '  less what 10 nodes take', ours - start, baseline - start, unit),
    ];
  });
}
