import { asObject, asString, type JsonObject } from '../../shared/model/json';

/** The `reason` of a `tts_audio_end`. */
export const END_REASON = { finished: 1, interrupted: 2, error: 3 } as const;

/** The `code` of an `error` after which an extension cannot work. */
export const FATAL = -1000;

/** What an `error` message or a failed result says. */
export function errorWords({ message, detail, vendor_info }: JsonObject): string {
  const own = asString(message) ?? asString(detail) ?? '';
  const vendor = asString(asObject(vendor_info)?.message) ?? '';
  return (own.includes(vendor) ? own : vendor.includes(own) ? vendor : `${own}: ${vendor}`) || 'It gave no reason.';
}
