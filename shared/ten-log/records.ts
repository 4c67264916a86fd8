import { TRACEBACK } from '../conversation/quote';
import { type LogLine, readJsonMessage } from './log-line';

/** A record is one message of a log, however many lines it takes. */
export interface LogRecord extends Omit<LogLine, 'writer'> {
  writer: LogLine['writer'] | 'printed';
  /** This is its first line in the file, from 1. */
  line: number;
  /** The last exception that it tells of stands in this line. */
  exceptionLine?: number;
  /** This is its position in its session's trace. */
  seq?: number;
}

/** Of a longer record, the start and the end are kept, which is where a traceback says what matters. */
const LONGEST_RECORD = 64 * 1024;
const INDENTED = /^[\s}\])]|^$/;
const CHAINED = /^(?:During handling of the above|The above exception was)/;
/** These are printed between records, and are never a part of the one before. */
const STANDS_ALONE =
  /^(?:Received SIG|Successfully registered|Backtrace dump|Task exception was|Exception (?:in|ignored)|Node\.js v\d|panic: |fatal error: |Fatal Python|Segmentation fault|Aborted|Killed|Failed to (?:load|register) addon|task: |\['\/)/;
/** Node.js prints the error first and its frames after it. Go prints a panic so too. */
const THROWN =
  /^(?:(?:Uncaught )?[\w.$]*(?:Error|Exception)(?: \[\w+\])?(?::|$)|panic: |fatal error: |Fatal Python error)/;
const THROWN_AT = /^\S+:\d+$/;
/** Python prints a syntax error with its place but no heading. */
export const PYTHON_FRAME = /^ {2}File "/;
const GO_PANIC = /^(?:panic|fatal error): /;

/** A record that may still get more lines. */
class OpenRecord {
  /** Python's frames are being listed, and the exception has yet to come. */
  inTraceback = false;
  private last = '';
  private end = '';

  constructor(readonly record: LogRecord) {
    this.note(record.text, record.line);
    if (record.writer === 'printed' && THROWN.test(record.text)) record.exceptionLine = record.line;
  }

  takes(text: string): boolean {
    const { writer, level, exceptionLine, text: whole } = this.record;
    if (STANDS_ALONE.test(text) || writer === 'server' || writer === 'assertion') return false;
    if (!this.inTraceback && PYTHON_FRAME.test(text)) return false;
    if (this.inTraceback || INDENTED.test(text) || CHAINED.test(text) || CHAINED.test(this.last)) return true;
    if (writer === 'printed') {
      return (
        GO_PANIC.test(whole) ||
        /^(?:future|handle): /.test(text) ||
        (text.startsWith(TRACEBACK) && /^(?:future: |handle: |Exception )/.test(this.last))
      );
    }
    // A logged traceback ends with an empty line.
    if (exceptionLine !== undefined) return !(this.end || whole).endsWith('\n');
    if (text.startsWith(TRACEBACK)) return /[:,] ?$/.test(this.last);
    if (THROWN.test(text) || THROWN_AT.test(text)) return false;
    return level === 'error' || (level === 'warn' && writer === 'extension');
  }

  add(text: string, line: number): void {
    this.note(text, line);
    if (this.record.text.length < LONGEST_RECORD) this.record.text += `\n${text}`;
    else this.end = `${this.end}\n${text}`.slice(-LONGEST_RECORD / 8);
  }

  close(): LogRecord {
    const { record, end } = this;
    record.text = (end ? `${record.text}\n  …${end.slice(end.indexOf('\n'))}` : record.text).trimEnd();
    if (record.writer === 'printed' && record.exceptionLine !== undefined) record.level = 'error';
    return record;
  }

  private note(text: string, line: number): void {
    if (text.trim()) this.last = text;
    if (text.includes(TRACEBACK) || PYTHON_FRAME.test(text)) this.inTraceback = true;
    else if (this.inTraceback && /^(?: {0,4}\| )?[^\s|+]/.test(text)) {
      this.inTraceback = false;
      this.record.exceptionLine = line;
    }
  }
}

/** Joins the lines of one process into records. */
export class RecordJoiner {
  private logged?: OpenRecord;
  /** Python prints a traceback piece by piece, so other threads' records may come in the middle of it. */
  private printed?: OpenRecord;

  constructor(private readonly emit: (record: LogRecord) => void) {}

  /** `formatted` is what `readLogLine` made of the text. */
  add(text: string, formatted: LogLine | undefined, line: number): void {
    const { logged, printed } = this;
    if (formatted) {
      this.closeLogged();
      if (!printed?.inTraceback) this.closePrinted();
      this.logged = new OpenRecord(Object.assign(formatted, { line }));
      if (formatted.openJson === false) this.closeLogged();
    } else if (logged?.record.openJson) {
      const more = readJsonMessage(text);
      logged.add(more.text, line);
      if (!more.openJson) this.closeLogged();
    } else if (printed && !logged?.inTraceback && printed.takes(text)) printed.add(text, line);
    else if (logged?.takes(text)) logged.add(text, line);
    else if (text.trim()) {
      this.flush();
      this.printed = new OpenRecord({ writer: 'printed', level: 'info', text, line });
    }
  }

  /** The output has paused. Whatever looks whole is passed on. */
  pause(): void {
    if (!this.printed?.inTraceback) this.closePrinted();
    if (!this.logged?.inTraceback && !this.logged?.record.openJson) this.closeLogged();
  }

  flush(): void {
    this.closePrinted();
    this.closeLogged();
  }

  private closeLogged(): void {
    const open = this.logged;
    this.logged = undefined;
    if (open) this.emit(open.close());
  }

  private closePrinted(): void {
    const open = this.printed;
    this.printed = undefined;
    if (open) this.emit(open.close());
  }
}
