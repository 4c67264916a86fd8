import { type Json, type JsonObject, parsePath, setOwn, valueAt } from '../model/json';

const LONGEST_TEXT_BYTES = 64 * 1024;
const SHOWN_BYTES = 8;

function textIn(bytes: Uint8Array): string | undefined {
  const cut = bytes.length > LONGEST_TEXT_BYTES;
  try {
    // Streaming tolerates a character that the cut has split.
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes.subarray(0, LONGEST_TEXT_BYTES), {
      stream: cut,
    });
    return /(?![\t\n\r])\p{Cc}/u.test(text) ? undefined : `${text}${cut ? `… <${bytes.length} bytes>` : ''}`;
  } catch {
    return undefined;
  }
}

/** Gives a buffer as its text, or as its size and first bytes where it is no text. */
export function describeBuffer(bytes: Uint8Array): string {
  const hex = (): string =>
    Array.from(bytes.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join(' ');
  return textIn(bytes) ?? `<${bytes.length} bytes: ${hex()}${bytes.length > SHOWN_BYTES ? ' …' : ''}>`;
}

/** Gives a payload as it is shown. In JSON, a property of type `buf` is a mere `null`. */
export function withBuffers(property: JsonObject, buffers: ReadonlyMap<string, Uint8Array>): JsonObject {
  if (buffers.size === 0) return property;
  const shown = structuredClone(property);
  for (const [text, bytes] of buffers) {
    const path = parsePath(text);
    const holder = valueAt(shown, path.slice(0, -1));
    if (typeof holder === 'object' && holder !== null) {
      setOwn(holder as Record<string, Json>, String(path.at(-1)), describeBuffer(bytes));
    }
  }
  return shown;
}
