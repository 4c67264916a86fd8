import type { Node } from 'jsonc-parser';
import { kindOfFile, schemaOfFile } from '../format/schemas/for-file';
import type { App } from '../model/app';
import { MANIFEST } from '../model/file-key';
import { documentOf } from '../model/files';
import type { Json } from '../model/json';
import type { JsonDocument } from '../model/json-text/document';
import { type Details, type Report, wholeFile, withDetails } from '../model/report';
import { type FileKey, isChecked, type TextEncoding } from '../model/snapshot';
import { checkApiLists, checkManifest } from './manifest';
import { checkSchema } from './schema';

const ENCODINGS: Record<TextEncoding, string | undefined> = {
  'utf-8': undefined,
  'utf-8-bom': 'starts with a byte-order mark',
  'utf-16le': 'is UTF-16',
  'utf-16be': 'is UTF-16',
};

/** What can be said of each file by itself. Addons that are only offered are not the user's concern. */
export function checkFiles(app: App, report: Report): void {
  const offered = app.snapshot.addons.filter((addon) => !isChecked(addon)).map(({ folder }) => `${folder}/`);
  for (const [file, source] of Object.entries(app.snapshot.files)) {
    const kind = kindOfFile(app, file);
    if (!kind || offered.some((folder) => file.startsWith(folder))) continue;
    const place = wholeFile(file);
    if (source.status === 'unreadable') report('file-unreadable', place, source.reason);
    if (source.status === 'missing' && file === MANIFEST) {
      report('shape', place, 'The app has no manifest.json. Add one with "type": "app", a "name" and a "version".');
    }
    const document = documentOf(app.snapshot, file);
    if (!document || source.status !== 'read') continue;
    const form = ENCODINGS[source.encoding];
    if (form) {
      const message = `The file ${form}, which TEN refuses to read. Save it as plain UTF-8.`;
      report('file-encoding', place, message, { span: { offset: 0, length: 0 } });
    }
    checkSyntax(document, file, report);
    if (document.value === undefined) continue;
    checkDuplicateKeys(document, file, report);
    if (kind === 'lock' && MANIFEST in app.snapshot.files && locksNothing(document.value)) continue;
    const schema = schemaOfFile(app, file);
    const reportSchema = kind === 'lock' ? withDetails(report, lockDetails(app)) : report;
    const valid =
      !schema || kind === 'graph' || checkSchema(schema, document.value, file, `${kind}-schema`, reportSchema);
    if (!valid && kind === 'interface' && Object.keys(app.snapshot.files).length > 1) {
      const message =
        'TEN cannot merge this interface into the addons that import it. Mend its interface-schema errors.';
      report('interface-unresolved', place, message);
    }
    if (kind === 'manifest') checkManifest(app, file, report);
    if (kind === 'interface') checkApiLists(document.value, place, report);
  }
}

/** tman writes this for an app with no dependencies, though its schema refuses it. Installing again changes nothing. */
function locksNothing(lock: Json): boolean {
  return JSON.stringify(lock) === '{"version":1}';
}

/** In an app, tman takes a lock file that it cannot read for none. Asked about the file itself, it refuses it. */
function lockDetails({ snapshot }: App): Details {
  if (!(MANIFEST in snapshot.files)) return { severity: 'error' };
  const cause = 'manifest-lock.json is not in the form that tman reads. Run "tman install", which writes it anew.';
  return { setup: true, cause };
}

function checkSyntax(document: JsonDocument, file: FileKey, report: Report): void {
  for (const { kind, message, offset, length } of document.errors) {
    const mendable = kind === 'comment' || kind === 'trailing-comma';
    report(kind === 'limit' ? 'limit' : 'json-syntax', wholeFile(file), message, {
      span: { offset, length },
      ...(mendable && { fixes: [{ label: 'Remove comments and trailing commas', edit: { op: 'strict-json', file } }] }),
    });
  }
}

function checkDuplicateKeys(document: JsonDocument, file: FileKey, report: Report): void {
  // Each colon in the text is a key's or is inside a string, so equal counts spare building the tree.
  if (colonsIn(document.text) === colonsOf(document.value ?? null) || !document.tree) return;
  const walk = ({ type, children = [] }: Node): void => {
    const later = new Set<string>();
    for (const member of type === 'object' ? [...children].reverse() : []) {
      const key = member.children?.[0];
      if (key && later.has(key.value)) {
        const message = `The key "${key.value}" comes again below, and TEN keeps only the last value. Remove one of them.`;
        report('key-duplicate', wholeFile(file), message, { span: { offset: key.offset, length: key.length } });
      }
      later.add(key?.value);
    }
    children.forEach(walk);
  };
  walk(document.tree);
}

function colonsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf(':'); at >= 0; at = text.indexOf(':', at + 1)) count++;
  return count;
}

function colonsOf(value: Json): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? colonsIn(value) : 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += colonsOf(item);
  else for (const key in value) count += 1 + colonsIn(key) + colonsOf(value[key] ?? null);
  return count;
}
