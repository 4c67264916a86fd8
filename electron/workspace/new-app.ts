import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { bareRealtimeBody, REALTIME_ADDON } from '../../shared/edit/templates';
import { UserError } from '../../shared/model/errors';
import { cachePath, productPath } from '../platform/paths';
import { bytesOf, causeOf, namesIn, realLocation, statOf } from './disk';
import { fillRealtimeApp, libraryHasRealtimeModel } from './library/fill-template';
import { resolveUserPath } from './load';

type Files = Map<string, Buffer>;

const SAMPLE = 'voice-agent';

function readTree(folder: string, files: Files = new Map(), prefix = ''): Files {
  for (const name of namesIn(folder).filter((entry) => !entry.startsWith('.') && entry !== 'node_modules')) {
    const file = path.join(folder, name);
    if (statOf(file)?.isDirectory()) readTree(file, files, `${prefix}${name}/`);
    else files.set(prefix + name, readFileSync(file));
  }
  return files;
}

/** Writes the files anew, where a copy would take on the modes of a read-only install. */
function writeTree(folder: string, files: Files): void {
  for (const [name, bytes] of files) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, bytes, { flag: 'wx', mode: name.endsWith('.sh') ? 0o777 : 0o666 });
  }
}

function sampleFiles(): Files {
  return readTree(productPath('examples', SAMPLE));
}

/** A copy that nobody has saved to is used again, with any work that a crash left in it. Others are left alone. */
export function scratchSample(): string {
  const files = sampleFiles();
  for (let copy = 1; ; copy++) {
    const folder = cachePath('samples', String(copy), SAMPLE);
    try {
      if (!statOf(folder)) {
        const partial = `${folder}.${process.pid}`;
        rmSync(partial, { recursive: true, force: true });
        writeTree(partial, files);
        renameSync(partial, folder);
      }
      if ([...files].every(([name, bytes]) => bytesOf(path.join(folder, name))?.equals(bytes)))
        return realLocation(folder);
    } catch (error) {
      throw new UserError(`Cannot copy the sample to ${folder}: ${causeOf(error)}.`);
    }
  }
}

function identifierFor(folder: string): string {
  const name = path
    .basename(folder)
    .replace(/\W+/g, '_')
    .replace(/^_+|_+$/g, '');
  return /^[A-Za-z]/.test(name) ? name : ['agent', name].filter(Boolean).join('_');
}

function asFile(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
}

/** The cascade is the sample under a new name, so that it runs at once. An empty app gets the controller too. */
function templateFiles(name: string, template: 'empty' | 'cascade' | 'realtime'): Files {
  const sample = sampleFiles();
  const manifest = { ...JSON.parse(String(sample.get('manifest.json'))), name };
  let graph = JSON.parse(String(sample.get('property.json'))).ten.predefined_graphs[0].graph;
  if (template === 'empty') graph = { nodes: [], connections: [] };
  if (template === 'realtime') {
    graph = JSON.parse(bareRealtimeBody());
    if (!libraryHasRealtimeModel())
      manifest.dependencies.push({ type: 'extension', name: REALTIME_ADDON, version: '>=0.1.0' });
  }
  return new Map([
    ...[...sample].filter(([file]) => template !== 'realtime' && file.includes('/')),
    ['manifest.json', asFile(manifest)],
    ['property.json', asFile({ ten: { predefined_graphs: [{ name, auto_start: true, graph }] } })],
  ]);
}

/** Returns the new app's folder. */
export function createApp(given: string, template: 'empty' | 'cascade' | 'realtime'): string {
  const folder = resolveUserPath(given);
  if (namesIn(folder).some((name) => !['.git', '.DS_Store'].includes(name))) {
    throw new UserError(`${folder} is not empty. Choose a new or an empty folder for the app.`);
  }
  try {
    writeTree(folder, templateFiles(identifierFor(folder), template));
  } catch (error) {
    throw new UserError(`Cannot create the app in ${folder}: ${causeOf(error)}.`);
  }
  if (template === 'realtime' && libraryHasRealtimeModel())
    fillRealtimeApp(realLocation(folder), identifierFor(folder));
  return realLocation(folder);
}
