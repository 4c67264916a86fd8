import { type LogLine, readLogLine, withoutColours } from './log-line';

/** This is a line of a file, taken out of what Docker, Kubernetes, systemd, Task and the agent server put around it. */
export interface BareLine {
  text: string;
  /** This is absent when the line was merely printed. */
  formatted?: LogLine;
  container: string;
  /** The agent server puts each worker's channel before its lines. */
  channel: string;
}

/** Each names the container in its first group, if it names one. */
const WRAPPERS = [
  /^([A-Za-z][\w.-]*) +\|(?: |$)/, // Docker Compose.
  /^\[(pod\/[^\]\s]+)\](?: |$)/, // kubectl logs --prefix.
  /^[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)? \S+ ([^\s:[]+)(?:\[\d+\])?:(?: |$)/, // journalctl and syslog.
  /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)(?: std(?:out|err) [FP])?(?:[ \t]|$)/, // docker logs -t, and a pod's file behind another prefix.
];
const ANY_WRAPPER = new RegExp(`^(?:${WRAPPERS.map(({ source }) => source).join('|')})`);
const TAG = /^\[([^\]'"]{1,100})\](?: |$)/;
/** The agent server writes this in place of the channel until it has found its worker's process. */
export const UNNAMED_CHANNEL = '-';
const MOST_PREFIXES = 4;
const MOST_CHANNELS = 5000;
const MOST_UNKNOWN_WORDS = 8;
/** A file with none of TEN's lines among so many is not searched further for an unknown prefix. */
const SEARCHED_LINES = 2000;
const TIME_OR_NUMBER = /\d:\d\d|^[\d/.-]+$/;

function createKnownPrefixReader(): (line: string) => BareLine {
  const channels = new Set([UNNAMED_CHANNEL]);
  /** An app writes to the file directly, so a bracket at the start of a printed line is that line's own. */
  let direct = false;

  return (line) => {
    let text = line;
    let container = '';
    let channel = '';
    let formatted = readLogLine(text);
    /** The text before a bracket that may or may not be a channel. */
    let guessed: BareLine | undefined;
    for (let count = 0; !formatted && count < MOST_PREFIXES; count++) {
      const rest = text;
      const wrapper = ANY_WRAPPER.test(rest) ? WRAPPERS.find((pattern) => pattern.test(rest))?.exec(rest) : undefined;
      const [prefix, name] = wrapper ?? TAG.exec(rest) ?? [];
      if (prefix === undefined) break;
      if (wrapper) container = name ?? container;
      else {
        if (!channels.has(name ?? '') && (direct || channel)) guessed ??= { text, container, channel };
        channel = name ?? '';
      }
      text = text.slice(prefix.length);
      formatted = readLogLine(text);
    }
    if (!formatted && guessed) return guessed;
    if (formatted?.pid && !channel) direct = true;
    if (formatted && channel && channels.size < MOST_CHANNELS) channels.add(channel);
    return { text, formatted, container, channel };
  };
}

/**
 * Returns the function that takes the prefixes off each line of one file. Any collector may add words of its own, so
 * where no line can be read as it is, their number is learnt from the first line that can be read without them.
 */
export function createPrefixReader(): (line: string) => BareLine {
  const withoutKnown = createKnownPrefixReader();
  let unknown: RegExp | undefined;
  let searchesLeft = SEARCHED_LINES;

  function without(pattern: RegExp, text: string): BareLine | undefined {
    const prefix = pattern.exec(text)?.[0];
    if (prefix === undefined) return undefined;
    const bare = withoutKnown(text.slice(prefix.length));
    const names = prefix.split(/\s+/).filter((word) => word && !TIME_OR_NUMBER.test(word));
    bare.container ||= names.join(' ');
    return bare;
  }

  function search(text: string): RegExp | undefined {
    for (let words = 1; words <= MOST_UNKNOWN_WORDS; words++) {
      const pattern = new RegExp(String.raw`^(?:\S+\s+){${words - 1}}\S+(?:\s|$)`);
      const writer = without(pattern, text)?.formatted?.writer;
      if (writer && writer !== 'assertion') return pattern;
    }
    return undefined;
  }

  return (line) => {
    const text = withoutColours(line);
    const bare = withoutKnown(text);
    if (bare.formatted) {
      // What seemed a prefix was the rest of one, in a first line that had been cut.
      unknown = undefined;
      searchesLeft = 0;
    } else if (!unknown && searchesLeft-- > 0) unknown = search(text);
    return (unknown && without(unknown, text)) ?? bare;
  };
}
