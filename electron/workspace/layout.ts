import { renameSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { Positions } from '../../shared/contract/workspace';
import { UserError } from '../../shared/model/errors';
import { isJsonObject } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import { causeOf, realLocation } from './disk';
import { writeTexts } from './save';
import { withFilesLocked } from './save-journal';
import { readSourceFile } from './source-file';

const VERSION = 1;
const layoutFile = z.looseObject({
  version: z.literal(VERSION),
  graphs: z.record(z.string(), z.record(z.string(), z.object({ x: z.number(), y: z.number() }))),
});
type LayoutFile = z.infer<typeof layoutFile>;

function fileOf(root: string): string {
  return path.join(root, '.patchbay', 'layout.json');
}

function read(root: string): LayoutFile | 'missing' | 'newer' | 'damaged' {
  const source = readSourceFile(fileOf(root));
  if (source.status !== 'read') return source.status === 'missing' ? 'missing' : 'damaged';
  const { value, errors } = parseDocument(source.text);
  if (isJsonObject(value) && typeof value.version === 'number' && value.version > VERSION) return 'newer';
  return (errors.length === 0 && layoutFile.safeParse(value).data) || 'damaged';
}

/** A layout that cannot be used only means that the graphs are laid out afresh. */
export function readLayouts(root: string): Record<string, Positions> {
  const content = read(root);
  return typeof content === 'string' ? {} : content.graphs;
}

/** With no positions, the graph goes back to automatic layout. */
export function writeLayout(root: string, key: string, positions: Positions): void {
  const file = fileOf(root);
  if (realLocation(file) !== file)
    throw new UserError(`Positions are not saved, because ${file} is reached through a link.`);
  withFilesLocked(root, [file], () => replacePositions(root, key, positions));
}

function replacePositions(root: string, key: string, positions: Positions): void {
  const file = fileOf(root);
  const content = read(root);
  if (content === 'newer') {
    throw new UserError(`Positions are not saved, because ${file} was written by a newer Patchbay. Update Patchbay.`);
  }
  const previous: LayoutFile = typeof content === 'string' ? { version: VERSION, graphs: {} } : content;
  const rounded = Object.entries(positions).map(([id, { x, y }]) => [id, { x: Math.round(x), y: Math.round(y) }]);
  const graphs = { ...previous.graphs, [key]: Object.fromEntries(rounded) };
  if (rounded.length === 0) delete graphs[key];
  if (JSON.stringify(graphs) === JSON.stringify(previous.graphs)) return;
  try {
    if (content === 'damaged') renameSync(file, `${file}.damaged`);
  } catch (error) {
    throw new UserError(`${file} is damaged and cannot be moved aside: ${causeOf(error)}.`);
  }
  writeTexts(root, [{ file, text: `${JSON.stringify({ ...previous, graphs }, null, 2)}\n` }]);
}
