import { durationMs } from '../../shared/audio/pcm';
import { maskSecrets } from '../../shared/model/secrets';
import type { TimelineRow } from '../../shared/trials/model';
import type { AddonFault, Exchange } from './voice-tester';

const ROWS_BEFORE = 30;
const ROWS_AFTER = 8;
const LONGEST_SUMMARY = 320;

function summarize([entry, ...more]: Exchange[]): string {
  if (!entry?.audio) return entry?.text ?? JSON.stringify(maskSecrets(entry?.property ?? {}));
  const ms = [entry, ...more].reduce((sum, { audio }) => sum + (audio ? durationMs(audio) : 0), 0);
  return `${more.length > 0 ? `${more.length + 1} frames, ` : ''}${Math.round(ms)} ms at ${entry.audio.sampleRate} Hz`;
}

/** Gives the messages around a fault. Where the fault is a message that never came, a last row stands for it. */
export function timelineOf({ entries, offending, message }: AddonFault, mask: (text: string) => string): TimelineRow[] {
  const groups: Exchange[][] = [];
  for (const entry of entries) {
    if (entry.direction === 'log' && entry !== offending && entry.name !== 'error' && entry.name !== 'warn') continue;
    const group = groups.at(-1);
    const first = group?.[0];
    const continues = entry.audio && entry.audio.sampleRate === first?.audio?.sampleRate;
    if (continues && entry !== offending && first !== offending) group?.push(entry);
    else groups.push([entry]);
  }
  const at = offending ? groups.findIndex(([entry]) => entry === offending) : groups.length;
  const rows = groups.slice(Math.max(0, at - ROWS_BEFORE), at + ROWS_AFTER + 1).flatMap((group): TimelineRow[] => {
    const [entry] = group;
    if (!entry) return [];
    // The text is masked before it is cut, since half a key is no longer recognised.
    const summary = mask(summarize(group)).replace(/\s+/g, ' ');
    const short = summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary;
    const row = { t: Math.round(entry.t), direction: entry.direction, name: mask(entry.name), summary: short };
    return [entry === offending ? { ...row, offending: true } : row];
  });
  if (offending) return rows;
  return [...rows, { t: rows.at(-1)?.t ?? 0, direction: 'log', name: 'then', summary: mask(message), offending: true }];
}
