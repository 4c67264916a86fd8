import { stripVTControlCharacters } from 'node:util';
import { isJsonObject } from '../../shared/model/json';
import type { LogEvent, LogLevel } from '../../shared/model/run-events';

/** `<time> <pid>(<tid>) <level> [category] [function]@<file>:<line> <message>`. Older runtimes write the time in two words. */
const PLAIN = /^\d[\d-]+[T ]\S+ \d+\(\d+\) ([A-Z]) (?:(?:([^\s@]+) )?[^\s@]*@.*?:\d+ ?)?(.*)$/;
const LEVELS: Record<string, LogLevel> = { T: 'debug', V: 'debug', D: 'debug', W: 'warn', E: 'error', F: 'error' };

type Formatted = Pick<LogEvent, 'level' | 'category' | 'text'>;

function levelOf(word: string): LogLevel {
  return LEVELS[word.charAt(0).toUpperCase()] ?? 'info';
}

function readPlain(line: string): Formatted | undefined {
  const [, level, category, text] = PLAIN.exec(line) ?? [];
  return level && text !== undefined ? { level: levelOf(level), category, text } : undefined;
}

function readJson(line: string): Formatted | undefined {
  if (!line.startsWith('{')) return undefined;
  try {
    const entry: unknown = JSON.parse(line);
    if (!isJsonObject(entry) || typeof entry.level !== 'string' || typeof entry.message !== 'string') return undefined;
    const category = typeof entry.category === 'string' && entry.category ? entry.category : undefined;
    return { level: levelOf(entry.level), category, text: entry.message };
  } catch {
    return undefined;
  }
}

/**
 * Reads one stream of a TEN app's output, plain or JSON. It takes a stream and not a line because a traceback
 * follows its error as unformatted lines, which belong to the same node.
 */
export function createLogReader(nodes: ReadonlySet<string>): (line: string) => LogEvent {
  let error: LogEvent | undefined;
  return (raw) => {
    const line = stripVTControlCharacters(raw);
    const formatted = readJson(line) ?? readPlain(line);
    const { level = 'info', category, text = line } = formatted ?? {};
    const [prefix = '', name = ''] = /^\[([^\]]+)\] /.exec(text) ?? [];
    if (!formatted && !nodes.has(name)) return { type: 'log', level, ...error, text };
    const event: LogEvent = nodes.has(name)
      ? { type: 'log', level, category, node: name, text: text.slice(prefix.length) }
      : { type: 'log', level, category, text };
    error = event.level === 'error' ? event : undefined;
    return event;
  };
}
