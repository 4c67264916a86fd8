import { parseObject } from '../../../shared/conversation/captions';
import type { JsonObject } from '../../../shared/model/json';

const MAX_UNFINISHED = 100;

/** Joins the parts of Agora data messages, each `id|part|total|base64`. Gives the payload with its last part. */
export function createPartJoiner(): (bytes: Uint8Array) => JsonObject | undefined {
  const unfinished = new Map<string, Map<number, string>>();
  return (bytes) => {
    const text = Buffer.from(bytes).toString();
    const [, id, part, total, chunk = ''] = /^([^|{]*)\|(\d+)\|(\d+)\|(.*)$/s.exec(text) ?? [];
    if (id === undefined) return parseObject(text);
    const parts = (unfinished.get(id) ?? new Map<number, string>()).set(Number(part), chunk);
    unfinished.set(id, parts);
    const [oldest = id] = unfinished.keys();
    if (unfinished.size > MAX_UNFINISHED) unfinished.delete(oldest);
    if (parts.size < Number(total)) return undefined;
    unfinished.delete(id);
    const ordered = [...parts].sort(([a], [b]) => a - b).map(([, piece]) => piece);
    return parseObject(Buffer.from(ordered.join(''), 'base64').toString());
  };
}
