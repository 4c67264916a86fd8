const LONGEST_QUOTE = 240;

/** Python begins a traceback with these words. */
export const TRACEBACK = 'Traceback (most recent call last)';

const EXCEPTION = /^[A-Za-z_][\w.]*(:|$)/;
/** This is what Python and pydantic print after an exception's own words. */
const AFTERWORD = /^(During handling of|The above exception|For further information)/;

/** The exception that each traceback in the text ends with, the root cause first. */
function exceptionsIn(text: string): string[] {
  // A traceback inside a JSON string has its line ends escaped, and one of an exception group has a margin.
  const inJson = /Traceback \(most recent call last\):\\n(?:[^"\\]|\\.)*/.exec(text)?.[0];
  const unescaped = inJson?.replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped)) ?? text;
  const [, ...tracebacks] = unescaped.replace(/^ *\| ?/gm, '').split(TRACEBACK);
  return tracebacks.flatMap((traceback) => {
    const lines = traceback.split(/\r?\n/).slice(1);
    const start = lines.findIndex((line) => EXCEPTION.test(line));
    if (start < 0) return [];
    const end = lines.findIndex((line, at) => at > start && (AFTERWORD.test(line.trim()) || !/[^\s+\-\d]/.test(line)));
    return lines.slice(start, end < 0 ? undefined : end).join(' ');
  });
}

/** The last exception, and the root cause too where the last one does not repeat its words. */
function causeIn(text: string): string | undefined {
  const exceptions = exceptionsIn(text);
  const [root, last] = [exceptions[0], exceptions.at(-1)];
  const rootWords = root?.replace(EXCEPTION, '').trim() ?? '';
  return last === undefined || last.includes(rootWords) ? last : `${last.replace(/[. ]+$/, '')} (${root})`;
}

/** Makes someone else's words fit to stand inside one sentence. A traceback is quoted by its cause. */
export function quote(text: string): string {
  const core = causeIn(text) ?? text.replace(/\r?\n\s+at .*/g, '');
  const line = core
    .trim()
    .slice(0, LONGEST_QUOTE * 4)
    .replace(/\s+/g, ' ');
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line.replace(/[.。: ]+$/, '');
}
