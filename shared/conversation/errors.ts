import { asObject, asString, type JsonObject } from '../model/json';

/** Gives what an `error` message or a failed result says. */
export function errorWords({ message, detail, vendor_info }: JsonObject): string {
  const own = asString(message) ?? asString(detail) ?? '';
  const vendor = asString(asObject(vendor_info)?.message) ?? '';
  return (own.includes(vendor) ? own : vendor.includes(own) ? vendor : `${own}: ${vendor}`) || 'It gave no reason.';
}
