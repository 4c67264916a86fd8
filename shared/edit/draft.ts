import { readApp } from '../format/read-app';
import type { App, Place } from '../model/app';
import type { FileChange } from '../model/edit';
import { UserError } from '../model/errors';
import { isRemote } from '../model/file-key';
import { valueIn } from '../model/files';
import type { Json, JsonPath, JsonText } from '../model/json';
import { parseDocument, textAt } from '../model/json-text/document';
import type { AppSnapshot, FileKey } from '../model/snapshot';
import { textOf, withText } from './apply';
import { editsBetween } from './edits-between';
import { appendAt, removeAt, renameKeys, replaceStrings, setAt, updateAt } from './text/json-text';

export function above({ file, path }: Place, steps = 1): Place {
  return { file, path: path.slice(0, -steps) };
}

/**
 * A draft is an app part way through an edit. Each step changes text, and the model is read again only when it is asked
 * for.
 */
export class Draft {
  readonly warnings: string[] = [];
  readonly added: string[] = [];
  private snapshot: AppSnapshot;
  private model: App | undefined;

  constructor(readonly original: App) {
    this.snapshot = original.snapshot;
    this.model = original;
  }

  get app(): App {
    this.model ??= readApp(this.snapshot);
    return this.model;
  }

  text(file: FileKey): string {
    return textOf(this.snapshot.files[file]);
  }

  value({ file, path }: Place): Json | undefined {
    return valueIn(this.snapshot, file, path);
  }

  /** Gives the value as it is written. */
  source({ file, path }: Place): JsonText | undefined {
    return textAt(parseDocument(this.text(file)), path);
  }

  rewrite(file: FileKey, change: (text: string) => string): void {
    const source = this.snapshot.files[file];
    const text = textOf(source);
    if (isRemote(file)) {
      throw new UserError(`${file} is imported from the web, so it cannot be edited. Copy it into the app first.`);
    }
    if (source?.status === 'unreadable') throw new UserError(`${file}: ${source.reason}`);
    if (text.trim() && parseDocument(text).value === undefined) {
      throw new UserError(`${file} is not valid JSON. Mend it in the source first.`);
    }
    const changed = change(text);
    if (changed === text) return;
    this.snapshot = { ...this.snapshot, files: { ...this.snapshot.files, [file]: withText(source, changed) } };
    this.model = undefined;
  }

  set({ file, path }: Place, json: JsonText, afterKey?: string): void {
    this.rewrite(file, (text) => setAt(text, path, json, afterKey));
  }

  update({ file, path }: Place, json: JsonText, numbers?: 'spelling' | 'value'): void {
    this.rewrite(file, (text) => updateAt(text, path, json, numbers));
  }

  append({ file, path }: Place, items: JsonText[], afterIndex?: number): void {
    this.rewrite(file, (text) => appendAt(text, path, items, afterIndex));
  }

  /** All places refer to the text as it is before any of them goes. */
  remove(places: Place[]): void {
    this.inEachFile(
      places.map((place) => [place, '']),
      (text, items) =>
        removeAt(
          text,
          items.map(([path]) => path),
        ),
    );
  }

  replaceStrings(strings: [Place, string][]): void {
    this.inEachFile(strings, replaceStrings);
  }

  renameKeys(keys: [Place, string][]): void {
    this.inEachFile(keys, renameKeys);
  }

  private inEachFile(items: [Place, string][], change: (text: string, items: [JsonPath, string][]) => string): void {
    for (const file of new Set(items.map(([place]) => place.file))) {
      const own = items.filter(([place]) => place.file === file);
      this.rewrite(file, (text) =>
        change(
          text,
          own.map(([{ path }, value]) => [path, value]),
        ),
      );
    }
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  changes(): FileChange[] {
    return Object.keys(this.snapshot.files)
      .map((file) => ({ file, edits: editsBetween(textOf(this.original.snapshot.files[file]), this.text(file)) }))
      .filter(({ edits }) => edits.length > 0);
  }
}
