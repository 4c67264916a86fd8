import type { Cause, Diagnosis } from '../diagnosis/causes';
import type { LogRecord } from './records';

/** A finding is a diagnosis with the place in the log that shows it. */
export interface Finding extends Diagnosis {
  line: number;
  /** This is the position of that line's record in its session's trace. */
  seq?: number;
}

export function findingAt(record: LogRecord, cause: Cause, values: Record<string, string | undefined>): Finding {
  const { line, exceptionLine = line, seq } = record;
  const given = Object.entries(values).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return { cause, values: Object.fromEntries(given), line: exceptionLine, seq };
}
