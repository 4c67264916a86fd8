import { isJsonObject, type Json, type JsonPath } from './json';
import { parsePlaceholder } from './placeholders';

export const SECRET_MASK = '••••••••';

const SECRET_ENDING =
  /(?:^|_)(?:(?:api|access|secret|private|app|auth|subscription|license)?key|(?:app|api|client)?secret|(?:access|auth|api)?token|password|passwd|passphrase|pwd|credentials?|certificate|cert|authorization|bearer|signature|cookie|connection_string|access_key_id|secret_id|ak|sk)$/;
/** Keys and tokens of the kind that open nothing. */
const HARMLESS =
  /(?:^|_)(?:(?:public|cache|sort|partition|primary|hot|idempotency)_key|(?:max|min|num|per|stop|eos|bos|pad|end|start|first)_token)$/;

/** Whether a property, header or variable of this name holds a credential: `api_key` does, `max_tokens` does not. */
export function isSecretKey(key: string): boolean {
  const words = key
    .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/_?(?:\d+|json|base64|b64)$/, '');
  return SECRET_ENDING.test(words) && !HARMLESS.test(words);
}

/** Judged by the nearest key, so the items of a list of keys count too. */
export function isSecretPath(path: JsonPath): boolean {
  const key = path.findLast((step) => typeof step === 'string');
  return key !== undefined && isSecretKey(key);
}

const CREDENTIAL_SHAPES =
  /\bsk[-_][\w-]{20,}|\bAKIA[A-Z0-9]{16}\b|\bAIza[\w-]{30,}|\bgh[pousr]_\w{30,}|\bBearer [\w.~+/-]{16,}|-----BEGIN [A-Z ]*PRIVATE KEY|:\/\/[^\s/:@]{1,200}:[^\s/@$]{1,200}@|[?&](?:api[-_]?key|key|token|access_token|secret|password)=[^&\s${]{8,}/;

/** Whether a text gives itself away as holding a credential, whatever its key. */
export function looksLikeSecret(text: string): boolean {
  return CREDENTIAL_SHAPES.test(text);
}

/** A copy that is safe to show. A placeholder keeps its variable's name, and loses a secret default. */
export function maskSecrets(value: Json, path: JsonPath = []): Json {
  if (Array.isArray(value)) return value.map((item) => maskSecrets(item, path));
  if (isJsonObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, maskSecrets(item, [...path, key])]));
  }
  if (value === null || value === '' || typeof value === 'boolean') return value;
  const secret = path.some((step) => typeof step === 'string' && isSecretKey(step)) || looksLikeSecret(String(value));
  if (!secret) return value;
  const placeholder = parsePlaceholder(value);
  if (!placeholder) return SECRET_MASK;
  return placeholder.fallback ? `\${env:${placeholder.variable}|${SECRET_MASK}}` : value;
}
