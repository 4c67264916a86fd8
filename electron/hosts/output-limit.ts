const WINDOW_MS = 1000;
const MOST_LINES = 2000;
const MOST_CHARACTERS = 2 * 1024 * 1024;

/**
 * Returns a function that says whether a line of one node's output or log may pass. A node that prints in a loop
 * would otherwise keep Patchbay from routing audio. `onLimit` gets a notice once for each second that is cut short.
 */
export function createOutputLimit(onLimit: (notice: string) => void): (line: string) => boolean {
  let used = { since: 0, lines: 0, characters: 0, reported: false };
  return (line) => {
    const now = Date.now();
    if (Math.abs(now - used.since) >= WINDOW_MS) used = { since: now, lines: 0, characters: 0, reported: false };
    used.lines++;
    used.characters += line.length;
    if (used.lines <= MOST_LINES && used.characters <= MOST_CHARACTERS) return true;
    if (!used.reported) onLimit('This node prints more than Patchbay keeps, so some of its lines are left out.');
    used.reported = true;
    return false;
  };
}
