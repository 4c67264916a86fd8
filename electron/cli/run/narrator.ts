import { inEnglish } from '../../../shared/diagnosis/causes';
import { diagnoseHiddenFault } from '../../../shared/diagnosis/diagnose';
import { speechPath } from '../../../shared/graph/speech-path';
import { MESSAGE } from '../../../shared/model/message-names';
import type { RunEvent, TranscriptEvent, TurnOutcome } from '../../../shared/model/run-events';
import type { Trace } from '../../runner/trace/trace';

const SPEAKERS = { user: 'You', assistant: 'Agent', reasoning: 'Reasoning', tool: 'Tool' } as const;

const FAILURES: Partial<Record<TurnOutcome, string>> = {
  silent: 'gave no audio',
  'audio-unavailable': 'has text but no audio',
  deadline: 'hung',
};

export interface Narrator {
  /** Takes only events that have been redacted. */
  tell(event: RunEvent): void;
  /** A greeting that never began ended no turn, so it has not been explained yet. */
  afterGreeting(): void;
  /** Tells of trouble that is no event of the run, unless an event has already told it. */
  fail(text: string): void;
  /** Prints the lines that it still holds. */
  finish(): void;
  /** A node or a step failed, or a turn gave no audio. */
  sawFailure(): boolean;
}

/** What an extension says must not steer the terminal. */
function plain(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '');
}

/** Prints the transcript to standard output, and progress and trouble to standard error. */
export function createNarrator(trace: Trace): Narrator {
  /** A line may be rewritten until its turn ends. */
  const lines = new Map<string, TranscriptEvent>();
  const printed = new Set<string>();
  const note = (text: string): void => console.error(plain(text));
  let failed = false;
  let anyTurn = false;
  let launched = false;
  let attached = false;
  /** Some graphs only transcribe or chat, and are silent by design. */
  let meantToSpeak = false;
  let runError: string | undefined;

  function finish(): void {
    const userFirst = [...lines.values()].sort(
      (a, b) => a.turn - b.turn || Number(b.role === 'user') - Number(a.role === 'user'),
    );
    for (const { id, role, text } of userFirst) {
      console.log(plain(`${SPEAKERS[role]}: ${text.trim()}`));
      printed.add(id);
    }
    lines.clear();
  }

  function afterGreeting(): void {
    const why = anyTurn || runError ? undefined : trace.diagnose(0);
    if (why) note(`There was no greeting. ${why}`);
  }

  function fail(raw: string): void {
    const text = trace.redact(raw);
    failed = true;
    if (text !== runError) note(`patchbay: ${text}`);
  }

  function tell(event: RunEvent): void {
    anyTurn ||= event.type === 'turn';
    meantToSpeak ||= event.type === 'message' && event.name === MESSAGE.ttsText;
    if (event.type === 'transcript' && !printed.has(event.id)) {
      lines.set(event.id, event);
    } else if (event.type === 'turn' && event.phase === 'end' && event.outcome !== 'interrupted') {
      finish();
      const turn = event.turn === 0 ? 'The greeting' : `Turn ${event.turn}`;
      if (event.warning) note(`Warning: ${turn} may not sound right. ${event.warning}`);
      if ((event.outcome === 'spoken' && !event.partly) || event.outcome === 'stopped') return;
      if (event.outcome === 'silent' && !meantToSpeak && !event.detail && !trace.sawFault(event.turn)) {
        note(`Turn ${event.turn} gave no audio, as the graph has no voice.`);
        return;
      }
      failed = true;
      const what = event.partly
        ? 'was spoken only in part'
        : event.badSound
          ? 'was not spoken properly'
          : FAILURES[event.outcome];
      const why = trace.diagnose(event.turn) ?? event.detail ?? '';
      note(`${turn} ${what}. ${why}`);
    } else if (event.type === 'run' && event.state === 'starting') {
      meantToSpeak = event.nodes.some(({ role }) => role === 'tts' || role === 'realtime');
      launched = event.target !== 'embedded';
      attached = event.target === 'attached';
      note(`${attached ? 'Joining' : 'Starting'} ${event.graph}`);
      for (const { name, addon, standIn } of event.nodes) if (standIn) note(`  ${name} is a stand-in (${addon})`);
      const standIns = event.nodes.filter(({ standIn }) => standIn === 'transport').map(({ name }) => name);
      for (const name of launched ? [] : speechPath(event).speakers) {
        if (!standIns.includes(name))
          note(`  Audio is played where it reaches ${name}. What ${name} does with it is not heard.`);
      }
      const hiddenFaults = (event.hiddenFaults ?? []).map((fault) => inEnglish(diagnoseHiddenFault(fault)));
      for (const fault of hiddenFaults) note(fault);
      failed ||= hiddenFaults.length > 0;
    } else if (event.type === 'run' && event.state === 'running' && attached) {
      note('Joined. The agent goes on when Patchbay leaves.');
    } else if (event.type === 'run' && event.state === 'failed') {
      failed = true;
      runError = event.error;
      note(`The run failed. ${event.error}`);
    } else if (event.type === 'node' && event.state === 'failed') {
      failed = true;
      note(
        [`${event.name} (${event.addon}) failed: ${event.error?.message}`, event.error?.traceback].join('\n').trim(),
      );
    } else if (event.type === 'swap' && event.phase === 'done') {
      if (event.doubt) note(`Restarted with ${event.to} as ${event.node}, which is not known to work.`);
      else note(`Swapped ${event.node} from ${event.from} to ${event.to}`);
      if (event.warning) note(`Warning: in its test phrase, ${event.to} sounded wrong. ${event.warning}`);
    } else if (event.type === 'log' && event.category === 'launch') {
      note(event.text);
    } else if (event.type === 'log' && event.level === 'error' && launched) {
      // On TEN's runtime the log may be the only evidence.
      note(event.node ? `[${event.node}] ${event.text}` : event.text);
    }
  }

  return { tell, afterGreeting, fail, finish, sawFailure: () => failed };
}
