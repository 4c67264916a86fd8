import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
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
  cpSync(path.join(agents, 'examples', example, 'tenapp'), app, { recursive: true });
  symlinkSync(path.join(agents, 'ten_packages'), path.join(copy, 'ten_packages'), 'junction');
  if (alsoDependOn.length > 0) {
    const file = path.join(app, 'manifest.json');
    const manifest = JSON.parse(readFileSync(file, 'utf8'));
    manifest.dependencies.push(...alsoDependOn.map((addon) => ({ path: `../../../ten_packages/extension/${addon}` })));
    writeFileSync(file, JSON.stringify(manifest, null, 2));
  }
  return app;
}
