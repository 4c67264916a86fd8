import type { Cause, Diagnosis } from '../diagnosis/causes';
import type { LogRecord } from './records';

/** A finding is a diagnosis with the place in the log that shows it. */
export interface Finding extends Diagnosis {
  line: number;
  /** This is the record that the line belongs to. */
  excerpt: string;
}

const LONGEST_EXCERPT = 4000;

export function findingAt(record: LogRecord, cause: Cause, values: Record<string, string | undefined>): Finding {
  const { text, line, exceptionLine = line } = record;
  const half = LONGEST_EXCERPT / 2;
  // It is cut at line ends, since a secret that is cut in two is no longer known.
  const excerpt =
    text.length > LONGEST_EXCERPT && text.includes('\n')
      ? `${text.slice(0, text.indexOf('\n', half) + 1)}…${text.slice(text.lastIndexOf('\n', text.length - half))}`
      : text;
  const given = Object.entries(values).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return { cause, values: Object.fromEntries(given), line: exceptionLine, excerpt };
}
