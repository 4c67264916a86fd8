import { maskSpans, SECRET_MASK, secretSpans, type TextSpan } from '../model/secret-text';
import { mapLeaves } from '../model/secrets';
import { SecretValues } from '../trace/secret-values';

const MOST_SECRETS = 100;
const MAY_NAME_ONE = /key|token|secret|passw|auth|initialized with config/i;
/** Several of TEN's own addons log their key with no name, or with one that no sign follows. */
const UNNAMED = /(initialized with config: |\bapi[ _]?key |(?:key|token)_auth: )([\w+/=.-]{8,})(?=[\s,]|$)/gi;
/** TEN shortens some keys itself, and those are no use to anyone. */
const LOOKS_LIKE_A_KEY = /^(?!.*(?:\.\.\.|\*\*\*))(?=.*\d)\S{12,}$/;

function spansIn(text: string): TextSpan[] {
  const spans = secretSpans(text);
  for (const { 1: lead = '', 2: value = '', index } of text.matchAll(UNNAMED)) {
    if (/\d|[a-z][A-Z]/.test(value)) spans.push([index + lead.length, index + lead.length + value.length]);
  }
  return spans;
}

/** Nobody knows the keys behind a log that was sent in, so they are learnt from the lines that name them. */
export class LogSecrets {
  private readonly values = new SecretValues();
  private count = 0;

  /** `maskKnown` masks the secrets of the app that wrote the log, where that is at hand. */
  constructor(private readonly maskKnown: (text: string) => string = (text) => text) {}

  learn(text: string): void {
    if (this.count >= MOST_SECRETS || !MAY_NAME_ONE.test(text)) return;
    for (const span of spansIn(text)) {
      const value = text.slice(...span);
      if (!LOOKS_LIKE_A_KEY.test(value) || this.values.has(value)) continue;
      this.values.add(value);
      this.count++;
    }
  }

  readonly mask = (raw: string): string => {
    const text = this.values.replace(this.maskKnown(raw), SECRET_MASK);
    return maskSpans(text, spansIn(text));
  };

  readonly maskAll = <Value>(data: Value): Value =>
    mapLeaves(data, {
      kind: 'message',
      leaf: (value) => (typeof value === 'string' ? this.mask(value) : value),
    }) as Value;
}
