import { parseObject } from '../conversation/captions';
import { asString } from '../model/json';
import type { LogLevel } from '../model/run-events';

/** This is a line that a logger has formatted, as opposed to one that was merely printed. */
export interface LogLine {
  level: LogLevel;
  text: string;
  /** TEN's runtime wrote it, an extension did, or the agent server did. `assertion` is the runtime's last word. */
  writer: 'runtime' | 'extension' | 'server' | 'assertion';
  /** This is in milliseconds since 1970. */
  time?: number;
  pid?: string;
  thread?: string;
  category?: string;
  function?: string;
  file?: string;
  /** It is in JSON, and its message goes on in the next line. */
  openJson?: boolean;
}

/** `<time> <pid>(<tid>) <level> [category] [function]@<file>:<line> <message>`. Older runtimes write the time in two words. */
const PLAIN =
  /^(\d[\d-]{4,9}[T ]\d[\d:.Z+-]+) (\d+)\((\d+)\) ([A-Z]) (?:(?:([^\s@]+) )?([^\s@]*)@(\S{1,300}?):\d+(?: |$))?/;
const JSON_HEAD = /^\{"timestamp":"([^"]*)","level":"(\w+)",(.{0,800}?)"message":"/;
const JSON_FIELD = /"(\w+)":"?([^",]*)/g;
/** All is written so until the app's log settings have been read, and for good if it has none. */
const EARLY = /^\[TEN\]\[(\w+)\] /;
/** That form does not say who wrote a line, but the runtime starts few of its own with a name. */
const EARLY_OF_EXTENSION =
  /^\[[\w.:-]+\] (?!Failed to (?:parse predef|validate predef|start the|adjust|listen on)|Invalid property|See (?:in|out) |on_\w+\(\w*\) took)/;
const ASSERTION = /^(\d+)\((\d+)\) (\w+)@\S+:\d+ /;
const SERVER = /^(\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d) (DEBUG|INFO|WARN|ERROR) |^\[GIN(?:-debug)?\] /;
const MAY_BE_FORMATTED = /^(?:\d|\[(?:TEN|GIN))/;
const LEVELS: Record<string, LogLevel> = { T: 'debug', V: 'debug', D: 'debug', W: 'warn', E: 'error', F: 'error' };
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour starts with the escape character.
const COLOUR = /(?:\u001b|\^\[|#033|\\u001b)\[[\d;]*[mK]/g;

/** Also takes out the colours that a pager, syslog or a JSON encoder has spelt out. */
export function withoutColours(text: string): string {
  return text.replace(COLOUR, '');
}

function levelOf(word: string): LogLevel {
  return LEVELS[word.charAt(0).toUpperCase()] ?? 'info';
}

/** Older runtimes write no year and no zone. Only the differences between times matter. */
function timeOf(stamp: string): number | undefined {
  const dated = stamp.charAt(2) === '-' ? `2000-${stamp}` : stamp;
  return Date.parse(dated.charAt(10) === ' ' ? `${dated.replace(' ', 'T')}Z` : dated) || undefined;
}

/** Older runtimes write no category, but only the runtime itself is written in C. */
function writerOf(category: string | undefined, file: string | undefined): LogLine['writer'] {
  return category === 'ten:runtime' || file?.endsWith('.c') ? 'runtime' : 'extension';
}

function readPlain(line: string): LogLine | undefined {
  const match = PLAIN.exec(line);
  if (!match) return undefined;
  const [head, stamp = '', pid, thread, level = '', category, name, file] = match;
  return {
    level: levelOf(level),
    text: line.slice(head.length),
    writer: writerOf(category, file),
    time: timeOf(stamp),
    pid,
    thread,
    category,
    function: name,
    file,
  };
}

/**
 * Reads a line of a JSON log's message. TEN escapes quotation marks and nothing else, so a message keeps its line
 * ends and backslashes, and no JSON parser can read it.
 */
export function readJsonMessage(text: string): { text: string; openJson: boolean } {
  const end = text.trimEnd().endsWith('}') ? text.search(/(?<!\\)"/) : -1;
  return { text: (end < 0 ? text : text.slice(0, end)).replaceAll('\\"', '"'), openJson: end < 0 };
}

function fromFields(fields: Record<string, string | undefined>, text: string, openJson?: boolean): LogLine {
  const { timestamp = '', level = '', pid, tid, category, file } = fields;
  return {
    level: levelOf(level),
    text,
    writer: writerOf(category, file),
    time: timeOf(timestamp),
    pid,
    thread: tid,
    category: category || undefined,
    function: fields.function,
    file,
    openJson,
  };
}

function readJson(line: string): LogLine | undefined {
  const match = JSON_HEAD.exec(line);
  if (match) {
    const [head, timestamp, level, middle = ''] = match;
    const fields: Record<string, string | undefined> = { timestamp, level };
    for (const [, key = '', value] of middle.matchAll(JSON_FIELD)) fields[key] = value;
    const { text, openJson } = readJsonMessage(line.slice(head.length));
    return fromFields(fields, text, openJson);
  }
  // A log collector may have written the entry again, in its own order.
  const entry = line.includes('"level"') ? parseObject(line) : undefined;
  const message = asString(entry?.message);
  if (!entry || message === undefined || typeof entry.level !== 'string') return undefined;
  return fromFields(Object.fromEntries(Object.entries(entry).map(([key, value]) => [key, `${value}`])), message);
}

/** Gives nothing for a line that was merely printed. The line must have no colours and no prefix. */
export function readLogLine(line: string): LogLine | undefined {
  if (line.startsWith('{')) return readJson(line);
  if (!MAY_BE_FORMATTED.test(line)) return undefined;
  const plain = readPlain(line);
  if (plain) return plain;
  const early = EARLY.exec(line);
  if (early) {
    const text = line.slice(early[0].length);
    return { level: levelOf(early[1] ?? ''), text, writer: EARLY_OF_EXTENSION.test(text) ? 'extension' : 'runtime' };
  }
  const [head, pid, thread, name] = ASSERTION.exec(line) ?? [];
  if (head) return { level: 'error', text: line.slice(head.length), writer: 'assertion', pid, thread, function: name };
  const server = SERVER.exec(line);
  if (!server) return undefined;
  const [prefix, stamp = '', level = 'DEBUG'] = server;
  const time = stamp ? timeOf(stamp.replaceAll('/', '-')) : undefined;
  return { level: levelOf(level), text: line.slice(prefix.length), writer: 'server', time };
}
