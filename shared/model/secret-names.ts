/**
 * How far a name says that its value is a credential.
 * - `certain`: always, as with `api_key`.
 * - `usual`: in a setting or a variable it is one, but a message may well have an ordinary `token` or `key`.
 * - `possible`: only if the value looks like one, as with `sig`.
 */
export type Secrecy = 'certain' | 'usual' | 'possible';

const CERTAIN =
  /(?:(?:^|_)(?:(?:api|access|secret|private|app|auth|subscription|license|ak|account|master|signing|encryption)_?key|(?:access|auth|api|refresh|bearer|session|id)_?token|passwd|passphrase|pwd|credential|(?:app)?cert(?:ificate)?|authorization|bearer|jwt|cookie|connection_string)s?|(?:secret|password)s?|(?:^|_)(?:(?:access|private)_?key_?id|secret_?id|akid|ak|sk))$/;
const USUAL = /(?:^|_)(?:key|token|signature|subscription|key_?file|auth_id|account_sid)$/;
const POSSIBLE = /(?:^|_)(?:keys|sig|sas|auth|pass)$|^(?:tokens|fingerprint)$/;
/** These keys and tokens open nothing. */
const HARMLESS =
  /(?:^|_)(?:(?:public|cache|sort|partition|primary|hot|idempotency)_keys?|(?:max|min|num|per|stop|eos|bos|pad|end|start|first)_token)$/;
/** An ending that says how a value is written, or numbers it, does not change what it is. */
const FORM = /_?(?:\d+|json|base64|b64|pem|(?<!connection_?)string|list)$/;

export function secrecyOf(name: string): Secrecy | undefined {
  const words = name
    .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(FORM, '');
  if (HARMLESS.test(words)) return undefined;
  if (CERTAIN.test(words)) return 'certain';
  if (USUAL.test(words)) return 'usual';
  return POSSIBLE.test(words) ? 'possible' : undefined;
}

const FILE_PATH = /^(?:~|\.{0,2}|[A-Za-z]:)[\\/][\w .\\/-]*\.\w{2,5}$/;

/** Says whether a value looks made up by a machine, and not like a word, a small number or a sentence. */
export function looksRandom(value: string): boolean {
  if (value.length < 8 || /\s/.test(value)) return false;
  return /\d/.test(value) || (value.length >= 20 && !/^[a-z]{1,15}(?:[_./-][a-z]{1,15})+$/.test(value));
}

/** Says whether a value is a secret, given how far its name says so. */
export function isSecretValue(value: string, secrecy: Secrecy | undefined): boolean {
  if (secrecy === undefined || value === '') return false;
  if (secrecy === 'certain' || /^(?:Bearer|Basic|Token) \S{8,}$|-----BEGIN /.test(value)) return true;
  if (FILE_PATH.test(value)) return false;
  return secrecy === 'usual' || looksRandom(value);
}
