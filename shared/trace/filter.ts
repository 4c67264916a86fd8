import { z } from 'zod';
import { MESSAGE_KINDS } from '../model/api';
import { asLog, type Entry, type LogEntry, type MessageEntry, routeOf } from './entry';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export const TRAFFIC_KINDS = [...MESSAGE_KINDS, 'cmd_result'] as const;

const common = z.object({ node: z.string().optional(), turn: z.int().optional(), text: z.string().optional() });

const messageFilter = common.extend({
  type: z.literal('message'),
  /** `edgeId`s. A command's results count as traffic of its edge. */
  edges: z.array(z.string()).optional(),
  kind: z.enum(TRAFFIC_KINDS).optional(),
  name: z.string().optional(),
  droppedOnly: z.boolean().optional(),
  /** Otherwise a stretch of sound is listed once, by its first frame. */
  everyFrame: z.boolean().optional(),
});

const logFilter = common.extend({
  type: z.literal('log'),
  /** This level and those above it. */
  level: z.enum(LOG_LEVELS).optional(),
  category: z.string().optional(),
});

export const entryFilter = z.discriminatedUnion('type', [messageFilter, logFilter]);
export type MessageFilter = z.infer<typeof messageFilter>;
export type LogFilter = z.infer<typeof logFilter>;
export type EntryFilter = MessageFilter | LogFilter;

function hasWords(text: string | undefined, parts: () => unknown[]): boolean {
  if (!text?.trim()) return true;
  const haystack = parts()
    .map((part) => (typeof part === 'object' ? JSON.stringify(part) : (part ?? '')))
    .join(' ')
    .toLowerCase();
  return text
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

function matchesMessage(message: MessageEntry, filter: MessageFilter): boolean {
  const { from, to, kind, name, converted, dropped } = message;
  if (!filter.everyFrame && message.stream !== undefined && message.stream !== message.seq) return false;
  if (filter.node && from !== filter.node && to !== filter.node) return false;
  if (filter.kind && kind !== filter.kind) return false;
  if (filter.name && name !== filter.name && converted?.name !== filter.name) return false;
  if (filter.droppedOnly && !dropped) return false;
  if (filter.edges?.length) {
    const route = routeOf(kind === 'cmd_result' ? { ...message, kind: 'cmd', from: to ?? '', to: from } : message);
    if (!filter.edges.includes(route)) return false;
  }
  return hasWords(filter.text, () => [from, to, name, message.property, message.buffer, converted, dropped?.detail]);
}

function matchesLog(log: LogEntry, filter: LogFilter): boolean {
  if (filter.node && log.node !== filter.node) return false;
  if (filter.category && log.category !== filter.category) return false;
  if (filter.level && LOG_LEVELS.indexOf(log.level) < LOG_LEVELS.indexOf(filter.level)) return false;
  return hasWords(filter.text, () => [log.node, log.category, log.text]);
}

export function matches(entry: Entry, filter: EntryFilter): boolean {
  if (filter.turn !== undefined && entry.during !== filter.turn) return false;
  if (filter.type === 'message') return entry.type === 'message' && matchesMessage(entry, filter);
  const log = asLog(entry);
  return log !== undefined && matchesLog(log, filter);
}
