import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { installAgoraRtc } from '../agora-rtc';
import { scratchFolder } from '../files';

function folderIn(variable: string, inside: string, repository: string) {
  const folder = path.resolve(process.env[variable] ?? '');
  if (process.env[variable] && existsSync(path.join(folder, inside))) return folder;
  throw new Error(`Set ${variable} to a checkout of TEN-framework/${repository}.`);
}

const agents = path.join(folderIn('TEN_CHECKOUT', 'ai_agents/agents', 'ten-framework'), 'ai_agents/agents');

export const aiBase = folderIn('PATCHBAY_TEN_AI_BASE', 'interface/ten_ai_base', 'ten_ai_base');
export const extensions = path.join(agents, 'ten_packages/extension');

/** A copy of one of TEN's example apps, so that nothing is written into the checkout, whose extensions it uses. */
export function copyExample(example: string, alsoDependOn: string[] = []) {
  const copy = path.join(scratchFolder(), 'agents');
  const app = path.join(copy, 'examples', example, 'tenapp');
  const source = path.join(agents, 'examples', example);
  // One example keeps its files at the top.
  cpSync(existsSync(path.join(source, 'tenapp')) ? path.join(source, 'tenapp') : source, app, { recursive: true });
  symlinkSync(path.join(agents, 'ten_packages'), path.join(copy, 'ten_packages'), 'junction');
  if (alsoDependOn.length > 0) {
    const file = path.join(app, 'manifest.json');
    const manifest = JSON.parse(readFileSync(file, 'utf8'));
    manifest.dependencies.push(...alsoDependOn.map((addon) => ({ path: `../../../ten_packages/extension/${addon}` })));
    writeFileSync(file, JSON.stringify(manifest, null, 2));
  }
  return app;
}

/** Every example in the checkout, by its folder's name. */
export const examples = readdirSync(path.join(agents, 'examples'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/** Leaves an app as TEN's own set-up does: with its `.env.example` as `.env`, and with `agora_rtc` installed. */
export function setUpAsTenDoes(app: string) {
  cpSync(path.join(agents, '../.env.example'), path.join(app, '.env'));
  return installAgoraRtc(app);
}
