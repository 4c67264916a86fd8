import type { MessageKind } from './api';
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
}

export interface AddonFolder {
  /** Its manifest is `files[folder + '/manifest.json']`, and likewise its property.json. */
  folder: FileKey;
  /** `nearby` ones share a folder with the `path` dependencies but are not listed. `bundled` ones ship with Patchbay. */
  origin: 'installed' | 'path' | 'nearby' | 'bundled';
  language: AddonLanguage;
  code: CodeFacts;
}

/** The others are only offered: TEN would not find them, and their faults are not the app's. */
export function belongsToApp(addon: AddonFolder | undefined): boolean {
  return addon?.origin === 'installed' || addon?.origin === 'path';
}

/** Everything read from disk for one app. Plain data, so it crosses to the renderer. */
export interface AppSnapshot {
  /** The absolute app folder. */
  root: string;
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
