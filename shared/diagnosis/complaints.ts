import { quote, TRACEBACK } from '../conversation/quote';
import type { LogEntry } from '../trace/entry';

/** Words in which a node has told of trouble, and where they stand in the trace. */
export interface Complaint {
  /** A node `reported` it in an `error` message, `logged` it as an error, or `warned` of it at a lower level. */
  how: 'reported' | 'logged' | 'warned';
  seq: number;
  during: number;
  text: string;
}

const REGION =
  /unsupported[_ ](country|region|location)|(country|region|territory|location)[^.]{0,40}not (supported|available|allowed)|not (available|supported|allowed) in your (country|region)|geo.?(block|restrict)/i;
const KEY =
  /(?<![\w.:-])401(?![\w.]*\d|\s*(ms|bytes))|unauthori[sz]ed|authentication.?(error|failed)|(invalid|incorrect|wrong|bad|revoked|expired)[ _](x-)?(api[ _-]?key|token|credentials?)|(api[ _]?key|token)[^.]{0,20}(invalid|not valid|revoked|expired)/i;
const HTTP_FAILURE = /(http|status|code|error|got|returned)\W{0,12}[45]\d\d\b|^[45]\d\d\b/i;
const FAILURE =
  /error|fail|refus|reject|denied|forbidden|invalid|exception|timed? ?out|quota|rate.?limit|cannot|could not|unable to/i;
/** TEN's runtime warns so of any callback that took a while, whatever the message was called. */
const SLOW_CALLBACK = /^on_\w+\(\w*\) took \d+/;
/** Some addons give up over a missing key with a short line at the lowest level. */
export const NO_KEY =
  /^(?=.*(?:key|token)).{0,60}\b(api.?key|token)\b.{0,20}\b(missing|required|not set|empty)\b.{0,60}$/i;

/** Gives what a vendor's words say that it refused. A bare 403 may be about the key, the model or the account. */
export function refusalIn(text: string): 'regionRefused' | 'keyRefused' | undefined {
  if (REGION.test(text)) return 'regionRefused';
  return KEY.test(text) ? 'keyRefused' : undefined;
}

/** Of several complaints about one failure, the one that ranks highest is quoted. */
export function rankOf({ how, text }: Complaint): number {
  const specific = refusalIn(text) !== undefined || HTTP_FAILURE.test(text);
  const namesException = /^[\w.]*(Error|Exception)\b/.test(text);
  return (specific ? 10 : 0) + { reported: 6, logged: 3, warned: 0 }[how] + (namesException ? 1 : 0);
}

/** Picks the complaints out of one node's log. */
export class LogListener {
  /** The lines so far of a traceback that is being printed, which comes a line at a time. */
  private printed?: string;

  read({ level, category, text, seq, during }: LogEntry): Complaint | undefined {
    const found = (how: Complaint['how'], words = text): Complaint => ({ how, seq, during, text: quote(words) });
    if (level === 'error') return found('logged');
    if (category === 'stderr' && (this.printed !== undefined || text.includes(TRACEBACK))) {
      const done = this.printed !== undefined && /^\S/.test(text);
      const whole = `${this.printed ?? ''}\n${text}`;
      // Only its first and last lines matter.
      this.printed = done ? undefined : (this.printed ?? text);
      return done ? found('logged', whole) : undefined;
    }
    const warning = level === 'warn' || category === 'stderr';
    const tells =
      warning &&
      category !== 'launch' &&
      !SLOW_CALLBACK.test(text) &&
      [FAILURE, HTTP_FAILURE, KEY, REGION].some((words) => words.test(text));
    return tells || (level !== 'debug' && NO_KEY.test(text)) ? found('warned') : undefined;
  }
}
