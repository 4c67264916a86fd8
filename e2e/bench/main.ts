import { cpus, loadavg, totalmem } from 'node:os';
import path from 'node:path';
import { Argument, program } from 'commander';
import { removeScratchFolders } from '../../test/files';
import { closeBrowser } from './browser';
import type { Figure, Options, Row } from './figure';
import { bargeIn } from './figures/barge-in';
import { bridge } from './figures/bridge';
import { check } from './figures/check';
import { edit } from './figures/edit';
import { frame } from './figures/frame';
import { hour } from './figures/hour';
import { largeGraph } from './figures/large-graph';
import { layout } from './figures/layout';
import { realApp } from './figures/real-app';
import { swap } from './figures/swap';
import { endServers } from './server';

const FIGURES: Record<string, Figure> = {
  'large-graph': largeGraph,
  'real-app': realApp,
  edit,
  layout,
  check,
  frame,
  swap,
  'barge-in': bargeIn,
  bridge,
  hour,
};

function print(...cells: string[]): void {
  const widths = [58, 12, 12, 14, 14];
  console.log(
    cells
      .map((cell, index) => `${cell} `.padEnd(widths[index] ?? 0))
      .join('')
      .trimEnd(),
  );
}

function printRow({ what, ours, baseline = '', ratio = '', target = '', met }: Row): void {
  print(`  ${what}`, ours, baseline, ratio, target, met === undefined ? '' : met ? 'met' : 'MISSED');
}

async function cleanUp(): Promise<void> {
  await Promise.all([closeBrowser(), endServers()]);
  removeScratchFolders();
}

async function run(names: string[], options: Options): Promise<void> {
  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`${machine}, Node ${process.versions.node}, load ${loadavg()[0]?.toFixed(1)}\n`);
  print('', 'Patchbay', 'Baseline', 'Ratio', 'Target');
  for (const [name, figure] of Object.entries(FIGURES)) {
    if (names.length > 0 && !names.includes(name)) continue;
    console.log(name);
    try {
      for (const row of await figure(options)) printRow(row);
    } catch (error) {
      console.error('  Not measured:', error);
      process.exitCode = 1;
    } finally {
      await cleanUp();
    }
  }
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => cleanUp().finally(() => process.exit(1)));

await program
  .name('npm run bench --')
  .description('Measures each figure beside its baseline. A missed target is not a failure.')
  .addArgument(new Argument('[figure...]', 'all, if none is named').choices(Object.keys(FIGURES)))
  // npm runs a script in the package's folder, wherever it was called from.
  .option('--app <folder>', 'the app that real-app opens', (app) => path.resolve(process.env.INIT_CWD ?? '', app))
  .action(run)
  .parseAsync();
