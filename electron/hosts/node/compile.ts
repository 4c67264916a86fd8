import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Loader, Message, Plugin } from 'esbuild';
import { UserError } from '../../../shared/model/errors';
import { writeAtomically } from '../../platform/atomic-write';

const RUNTIME = 'ten-runtime-nodejs';
/** The global through which compiled code reaches the host's API. */
export const API_GLOBAL = '__tenRuntimeNodejs';

export interface CompileOptions {
  addonDir: string;
  cacheDir: string;
  apiNames: string[];
  /** Packages are looked for here when the addon has not installed them. */
  packageFolders: string[];
}

export function findEntry(addonDir: string): string {
  let main: unknown;
  try {
    main = JSON.parse(readFileSync(path.join(addonDir, 'package.json'), 'utf8')).main;
  } catch {
    // The usual places are tried without it.
  }
  // Source comes first, because a build folder may be stale.
  const candidates = [
    'src/index.ts',
    'index.ts',
    ...(typeof main === 'string' ? [main] : []),
    'build/index.js',
    'src/index.js',
    'index.js',
  ];
  const entry = candidates.map((file) => path.resolve(addonDir, file)).find(existsSync);
  if (!entry) throw new UserError(`${addonDir} has no code to run: it lacks src/index.ts and build/index.js.`);
  return entry;
}

/** Bundles the addon's own files. Its packages stay where they are, with their native and data files. */
function addonPlugin(apiNames: string[], packages: Set<string>): Plugin {
  return {
    name: 'ten-addon',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, async ({ path: name, kind, resolveDir, pluginData }) => {
        if (name === RUNTIME) return { path: name, namespace: RUNTIME };
        if (pluginData === RUNTIME || kind === 'entry-point' || isBuiltin(name)) return undefined;
        const found = await build.resolve(name, { kind, resolveDir, pluginData: RUNTIME });
        if (!found.path.split(path.sep).includes('node_modules')) return undefined;
        packages.add(found.path);
        return { path: kind.startsWith('require') ? found.path : pathToFileURL(found.path).href, external: true };
      });
      build.onLoad({ filter: /.*/, namespace: RUNTIME }, () => ({
        contents: `export const { ${apiNames.join(', ')} } = globalThis.${API_GLOBAL};`,
      }));
      // Code that finds files beside itself must see its own folder, not the cache.
      build.onLoad({ filter: /\.[cm]?[jt]s$/, namespace: 'file' }, ({ path: file }) => {
        const source = readFileSync(file, 'utf8');
        if (!/import\.meta\.|__dirname|__filename/.test(source)) return undefined;
        const meta = JSON.stringify({ url: pathToFileURL(file).href, dirname: path.dirname(file), filename: file });
        const loader: Loader = file.endsWith('ts') ? 'ts' : 'js';
        let contents = source
          .replace(/\bimport\.meta(?=\.(url|dirname|filename)\b)/g, '__addonMeta')
          .replace(/^#!/, '//');
        for (const name of ['dirname', 'filename']) {
          const declared = new RegExp(`(const|let|var)\\s+__${name}\\b`).test(source);
          if (!declared) contents = `const __${name} = __addonMeta.${name};${contents}`;
        }
        return { contents: `const __addonMeta = ${meta};${contents}`, loader };
      });
    },
  };
}

function explain({ text, location }: Message, addonDir: string): string {
  const place = location ? `${path.resolve(addonDir, location.file)}:${location.line}:${location.column + 1}: ` : '';
  const lacksPackage = /^Could not resolve "[^./]/.test(text);
  return `${place}${text}${lacksPackage ? ". Install the addon's npm packages." : ''}`;
}

function fingerprint(files: string[]): string {
  return files
    .map((file) => {
      const stats = statSync(file, { throwIfNoEntry: false });
      return `${stats?.size}:${stats?.mtimeMs}`;
    })
    .join();
}

function isFresh(stampFile: string): boolean {
  try {
    const stamp = JSON.parse(readFileSync(stampFile, 'utf8'));
    return fingerprint(stamp.files) === stamp.fingerprint;
  } catch {
    return false;
  }
}

/** Gives the module to import. It is compiled again only when a file that went into it has changed. */
export async function compileAddon({ addonDir, cacheDir, apiNames, packageFolders }: CompileOptions): Promise<string> {
  const entry = findEntry(addonDir);
  const key = createHash('sha256')
    .update(JSON.stringify([entry, __filename, packageFolders]))
    .digest('hex');
  const outfile = path.join(cacheDir, `${path.basename(addonDir)}-${key.slice(0, 16)}.mjs`);
  const stampFile = `${outfile}.json`;
  if (existsSync(outfile) && isFresh(stampFile)) return outfile;

  const esbuild: typeof import('esbuild') = createRequire(__filename)('esbuild');
  const packages = new Set<string>();
  try {
    const { outputFiles, metafile } = await esbuild.build({
      entryPoints: [entry],
      absWorkingDir: addonDir,
      outfile,
      bundle: true,
      write: false,
      metafile: true,
      format: 'esm',
      platform: 'node',
      target: 'node18',
      sourcemap: 'inline',
      sourcesContent: false,
      logLevel: 'silent',
      nodePaths: packageFolders,
      banner: { js: `const require = (await import('node:module')).createRequire(${JSON.stringify(entry)});` },
      plugins: [addonPlugin(apiNames, packages)],
    });
    const inputs = [
      ...Object.keys(metafile.inputs).filter((input) => !input.startsWith(`${RUNTIME}:`)),
      'package.json',
      'tsconfig.json',
      'node_modules',
    ];
    const files = [__filename, ...packages, ...inputs.map((input) => path.resolve(addonDir, input))];
    // Several nodes may compile one addon at once, so no reader may see half a file.
    writeAtomically(outfile, outputFiles.map((file) => file.text).join(''));
    writeAtomically(stampFile, JSON.stringify({ files, fingerprint: fingerprint(files) }));
    return outfile;
  } catch (error) {
    const messages = (error as { errors?: Message[] }).errors;
    throw messages ? new UserError(messages.map((message) => explain(message, addonDir)).join('\n')) : error;
  } finally {
    await esbuild.stop();
  }
}
