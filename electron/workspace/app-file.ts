import path from 'node:path';
import { ROOT_KEYS } from '../../shared/format/generation';
import { MANIFEST, PROPERTY } from '../../shared/model/file-key';
import { asObject } from '../../shared/model/json';
import { parseDocument } from '../../shared/model/json-text/document';
import type { FileKey, SourceFile } from '../../shared/model/snapshot';
import { isInside, realLocation } from './disk';
import { isPackageFile, readSourceFile } from './source-file';

/*
 * The page and the API get an app's files whole, and a link, an import or a `path` dependency can name any file on
 * the machine. So a file outside the app is read only if it is plainly part of a TEN package, or a graph or interface.
 * The tests are on the text, so that a file with a slip in its syntax still opens at the slip.
 */

const ADDON_TYPE = /"type"\s*:\s*"(extension|extension_group|system|protocol|addon_loader)"/;
const APP_TYPE = /"type"\s*:\s*"app"/;
const GRAPH_KEYS = 'nodes|connections|exposed_messages|exposed_properties';
const GRAPH_PART = /"(addon|extension|subgraph|selector|import_uri|source_uri)"\s*:/;
const INTERFACE_KEYS = 'interface|property|(?:cmd|data|audio_frame|video_frame)_(?:in|out)';
const INTERFACE_PART =
  /"(import_uri|\w+_(in|out))"\s*:|"type"\s*:\s*"(string|bool|u?int\d+|float\d+|array|object|buf|ptr)"/;

function hasTopKey(text: string, keys: string): boolean {
  const object = asObject(parseDocument(text).value);
  if (object) return Object.keys(object).some((key) => new RegExp(`^(?:${keys})$`).test(key));
  return /^\s*(\{|\/[/*])/.test(text) && new RegExp(`"(?:${keys})"\\s*:`).test(text);
}

/** Such a text has nothing but TEN's own keys, with empty values. */
function isEmpty(text: string): boolean {
  return !/[^\s{}[\],:]/.test(text.replace(new RegExp(`"(?:${GRAPH_KEYS}|${INTERFACE_KEYS}|properties)"`, 'g'), ''));
}

function holdsAddon(folder: string): boolean {
  const manifest = readSourceFile(path.join(folder, MANIFEST));
  return manifest.status === 'read' && ADDON_TYPE.test(manifest.text) && !isAppManifest(manifest.text);
}

function isAppManifest(text: string): boolean {
  const object = asObject(parseDocument(text).value);
  return object ? object.type === 'app' : APP_TYPE.test(text);
}

function isOwnJson(folder: string, real: string): boolean {
  return /\.json$/i.test(real) && isInside(realLocation(folder), real);
}

function mayShow(root: string, key: FileKey, text: string): boolean {
  const file = path.resolve(root, key);
  const real = realLocation(file);
  if (isOwnJson(root, real) || isEmpty(text)) return true;
  if (key === MANIFEST) return isAppManifest(text) || ADDON_TYPE.test(text);
  if (key === PROPERTY && hasTopKey(text, ROOT_KEYS.join('|'))) return true;
  if (isPackageFile(key)) {
    // `tman install` links a package's folder, and some build tools link each of its files.
    if (path.basename(real) === path.basename(file) && holdsAddon(path.dirname(real))) return true;
    if (isOwnJson(path.dirname(file), real) && holdsAddon(path.dirname(file))) return true;
  }
  return (
    (hasTopKey(text, GRAPH_KEYS) && GRAPH_PART.test(text)) ||
    (hasTopKey(text, INTERFACE_KEYS) && INTERFACE_PART.test(text))
  );
}

/** Reads a file whose text will be shown. */
export function readAppFile(root: string, key: FileKey): SourceFile {
  const source = readSourceFile(path.resolve(root, key));
  if (source.status !== 'read' || mayShow(root, key, source.text)) return source;
  const reason = "The file is not one of the app's JSON files, nor part of a TEN package, nor a graph or an interface.";
  return { status: 'unreadable', reason };
}
