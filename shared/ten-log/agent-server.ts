import { quote } from '../conversation/quote';
import { type Finding, findingAt } from './finding';
import type { LogRecord } from './records';

const MOST_FINDINGS = 10;
/** Its other errors are about single requests, such as a ping for a channel that has ended. */
const KEEPS_AN_AGENT_AWAY =
  /^(?:environment \w+ invalid|tenapp_dir|Worker start failed|Worker process failed|handlerStart (?!channel existed)|failed to (?:read|parse) property\.json)/;

/** Reads the agent server's own lines, which stand between those of its workers. */
export class AgentServerFaults {
  readonly found: Finding[] = [];
  /** A worker that the server stops ends with an error too. */
  private stopping = 0;

  /** Gives the channel whose worker the server begins to stop with this record, if it does. */
  read(record: LogRecord): string | undefined {
    const { text, level } = record;
    const stopped = /^Worker stop start channelName=(?:"([^"]*)"|(\S+))/.exec(text);
    if (stopped) this.stopping++;
    if (text.startsWith('Worker stop end')) this.stopping = Math.max(0, this.stopping - 1);
    const expected = text.startsWith('Worker process failed') && (this.stopping > 0 || text.includes('terminated'));
    if (level === 'error' && !expected && KEEPS_AN_AGENT_AWAY.test(text) && this.found.length < MOST_FINDINGS) {
      const error = quote(text.replace(/ (?:requestId|service)=(?:"[^"]*"|\S*)/g, ''));
      this.found.push(findingAt(record, 'serverError', { error }));
    }
    return stopped?.[1] ?? stopped?.[2];
  }
}
