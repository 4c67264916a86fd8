// Builds the bundles that forge.config.ts lists, as `electron-forge package` would, but needs no Electron binary.
// `--backend` leaves out the window's bundle.
import path from 'node:path';
import { build, type InlineConfig } from 'vite';
import { bundles } from '../forge.config.ts';

interface ForgeViteConfigs {
  isProd: boolean;
  configGenerator: Record<'getBuildConfigs' | 'getRendererConfig', () => Promise<InlineConfig[]>>;
}

// `npm ci` runs this as `prepare`, and our own scripts build after it anyway.
if (process.env.npm_lifecycle_event === 'prepare' && process.env.PATCHBAY_SKIP_BUILD) process.exit(0);

const root = path.resolve(import.meta.dirname, '..');
process.chdir(root);
process.env.NODE_ENV = 'production';
bundles.setDirectories(root);
const forge = bundles as unknown as ForgeViteConfigs;
forge.isProd = true;

const configs = await forge.configGenerator.getBuildConfigs();
if (!process.argv.includes('--backend')) configs.push(...(await forge.configGenerator.getRendererConfig()));
for (const config of configs) await build({ ...config, configFile: false, logLevel: 'warn' });
