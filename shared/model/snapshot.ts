import type { MessageKind } from './api';
import { PROPERTY } from './file-key';
import type { JsonObject } from './json';

/** A path relative to the app folder with forward slashes (it may start with `../`), or an http(s) URL. */
export type FileKey = string;

export type TextEncoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be';

export type SourceFile =
  /** `text` has no byte-order mark and keeps its line ends. */
  | { status: 'read'; text: string; encoding: TextEncoding }
  | { status: 'missing' }
  | { status: 'unreadable'; reason: string }
  /** An http(s) import that the user has not agreed to fetch. */
  | { status: 'needs-consent' };

export type AddonLanguage = 'nodejs' | 'python' | 'go' | 'cpp' | 'unknown';

/** This says where an addon's code addresses a node by name. */
export interface CodeAddress {
  to: string;
  file: FileKey;
  line: number;
  column: number;
}

export interface CodeRoute extends CodeAddress {
  kind: MessageKind;
  name: string;
  /** The code may also send this message by the graph's wires, or to a node that reading cannot name. */
  alsoUnaddressed?: boolean;
}

/** This is what reading an addon's source tells, without running it. */
export interface CodeFacts {
  routes: CodeRoute[];
  /** Nodes that get only messages which are passed on or have a computed name. */
  otherAddressees?: CodeAddress[];
  /** Classes that its classes extend, such as `AsyncTTS2BaseExtension`. */
  baseClasses: string[];
  /** Its TypeScript or JavaScript has a path to a property.json, as that of an addon which loads its own defaults does. */
  loadsDefaults?: boolean;
}

export interface AddonFolder {
  /** Its manifest is `files[folder + '/manifest.json']`, and likewise its property.json. */
  folder: FileKey;
  /**
   * `nearby` ones share a folder with the `path` dependencies but are not listed. `bundled` ones ship with Patchbay.
   * `library` ones are borrowed from the folders that the user has pointed at.
   */
  origin: 'installed' | 'path' | 'nearby' | 'bundled' | 'library';
  /** It is installed in a folder that several examples share, and this one does not use it. */
  unused?: boolean;
  language: AddonLanguage;
  code: CodeFacts;
}

/** The others are only offered: TEN would not find them, and their faults are not the app's. */
export function belongsToApp(addon: AddonFolder | undefined): boolean {
  return addon?.origin === 'installed' || addon?.origin === 'path';
}

/** Says whether faults in the addon's files are reported as the app's. */
export function isChecked(addon: AddonFolder): boolean {
  return belongsToApp(addon) && !addon.unused;
}

/** This says what was opened. */
export interface AppLocation {
  /** The absolute app folder, or the folder that a lone file lies in. */
  root: string;
  /** The real name of the file that is read as `property.json`, if it has another. */
  propertyName?: string;
  /** The property file has no app around it. A `copy` was pasted or sent by a browser, and is kept by Patchbay. */
  lone?: 'file' | 'copy';
  /** The window calls it this, where the manifest's name does not tell it from its neighbours. */
  title?: string;
}

export function locationOf({ root, propertyName, lone, title }: AppLocation): AppLocation {
  return { root, ...(propertyName && { propertyName }), ...(lone && { lone }), ...(title && { title }) };
}

/** Gives the key under which a file is found on disk. */
export function diskKey({ propertyName }: AppLocation, key: FileKey): FileKey {
  return key === PROPERTY ? (propertyName ?? key) : key;
}

/** Gives the same files under their keys on disk. */
export function byDiskKey<Value>(location: AppLocation, files: Record<FileKey, Value>): Record<FileKey, Value> {
  return Object.fromEntries(Object.entries(files).map(([key, value]) => [diskKey(location, key), value]));
}

/** Gives the path that opens the same thing again. */
export function pathOf({ root, propertyName }: AppLocation): string {
  return propertyName ? `${root}/${propertyName}` : root;
}

/** Everything read from disk for one app. Plain data, so it crosses to the renderer. */
export interface AppSnapshot extends AppLocation {
  /** This holds `manifest.json` and `property.json`, the addons' own two, and whatever these import. */
  files: Record<FileKey, SourceFile>;
  addons: AddonFolder[];
  /** These variables have a value in the environment or the nearest `.env`. Only their names are here. */
  variables: string[];
  /** Of those, these are set to nothing, as after `.env.example` was copied. */
  blankVariables?: string[];
  envFile?: FileKey;
}

/** This is what is read only when someone looks at an addon. */
export interface AddonExtras {
  readme?: string;
  /** The files in its `tests/configs` that parse, by file name. */
  testConfigs: Record<string, JsonObject>;
}
