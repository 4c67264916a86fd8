import { parseObject } from '../conversation/captions';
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
  /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)(?: std(?:out|err) [FP])?(?:[ \t]|$)/, // docker logs -t, and a pod's file.
];
const TAG = /^\[([^\]'"]{1,100})\](?: |$)/;
/** The agent server writes this in place of the channel until it has found its worker's process. */
export const UNNAMED_CHANNEL = '-';
const MOST_PREFIXES = 4;
const MOST_CHANNELS = 5000;

/** Docker's own log files hold each line in an object. */
function outOfDockerJson(line: string): string {
  const { log } = (line.startsWith('{"log":') && parseObject(line)) || {};
  return typeof log === 'string' ? log.replace(/\r?\n$/, '') : line;
}

/** Returns the function that takes the prefixes off each line of one file. */
export function createPrefixReader(): (line: string) => BareLine {
  const channels = new Set([UNNAMED_CHANNEL]);
  /** An app writes to the file directly, so a bracket at the start of a printed line is that line's own. */
  let direct = false;

  return (line) => {
    let text = withoutColours(outOfDockerJson(line));
    let container = '';
    let channel = '';
    let formatted = readLogLine(text);
    /** The text before a bracket that may or may not be a channel. */
    let guessed: BareLine | undefined;
    for (let count = 0; !formatted && count < MOST_PREFIXES; count++) {
      const rest = text;
      const wrapper = WRAPPERS.find((pattern) => pattern.test(rest))?.exec(rest);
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
