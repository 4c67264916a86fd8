import { durationMs } from '../../shared/audio/pcm';
import type { Audio, TranscriptEvent, TurnOutcome } from '../../shared/model/run-events';
import { type Deferred, deferred } from '../platform/deferred';
import type { TurnResult } from '../runner/agent';
import type { EmitRunEvent } from './session';

/** `websocket_server` marks no end of speech, so a reply is over once its text is final and its audio has paused. */
const AUDIO_PAUSE_MS = 1200;
const FIRST_AUDIO_MS = 8000;
/** For a graph that sends its client no final text. */
const UNCAPTIONED_PAUSE_MS = 4000;

export interface HeardTurns {
  /** Starts a turn for a line that is about to be spoken into the graph. */
  expect(): Promise<TurnResult>;
  onTranscript(line: Pick<TranscriptEvent, 'role' | 'text' | 'final'>): void;
  onAudio(audio: Audio, addon: string): void;
  stop(): void;
  idle(): Promise<void>;
}

interface Turn {
  number: number;
  /** The user's final transcript has come, or the agent spoke unasked. */
  understood: boolean;
  answered: boolean;
  spoke: boolean;
  result: Deferred<TurnResult>;
}

/** Tells turns apart from outside an agent, by the transcripts and audio that its client gets. */
export function trackHeardTurns(emit: EmitRunEvent, deadlineMs: number, realTime: boolean): HeardTurns {
  let turn: Turn | undefined;
  let last = 0;
  let timer: NodeJS.Timeout | undefined;
  let playingUntil = 0;
  /** After a Stop or a barge-in, the old reply's audio keeps coming until the next reply has text. */
  let muted = false;

  function end(outcome: TurnOutcome, detail?: string): void {
    if (!turn) return;
    clearTimeout(timer);
    const result = { turn: turn.number, outcome, ...(detail && { detail }) };
    if (outcome === 'stopped' || outcome === 'interrupted') {
      muted = true;
      playingUntil = 0;
      emit({ type: 'speaker', action: 'flush' });
    }
    emit({ type: 'turn', phase: 'end', ...result });
    turn.result.resolve(result);
    turn = undefined;
  }

  function watch({ understood, answered, spoke }: Turn): void {
    clearTimeout(timer);
    const playing = realTime ? Math.max(0, playingUntil - performance.now()) : 0;
    const pause = answered ? AUDIO_PAUSE_MS : UNCAPTIONED_PAUSE_MS;
    if (spoke) timer = setTimeout(() => end('spoken'), Math.max(playing, pause));
    else if (answered) timer = setTimeout(() => end('audio-unavailable'), Math.min(deadlineMs, FIRST_AUDIO_MS));
    else {
      const detail = understood ? 'The agent did not finish a reply.' : 'The agent sent no transcript of the line.';
      timer = setTimeout(() => end('deadline', detail), playing + deadlineMs);
    }
  }

  function begin(number: number, understood: boolean): Turn {
    end('interrupted');
    last = number;
    turn = { number, understood, answered: false, spoke: false, result: deferred() };
    emit({ type: 'turn', turn: number, phase: 'start' });
    watch(turn);
    return turn;
  }

  function onUserLine(text: string, final: boolean): void {
    if (turn?.understood) end('interrupted');
    const number = turn?.number ?? last + 1;
    emit({ type: 'transcript', id: `user-${number}`, turn: number, role: 'user', text, final });
    if (!final) return;
    if (turn) turn.understood = true;
    watch(turn ?? begin(number, true));
  }

  return {
    expect: () => begin(last + 1, false).result.promise,
    onTranscript({ role, text, final }) {
      if (role === 'user') return text.trim() === '' ? undefined : onUserLine(text, final);
      if (!turn && last === 0 && !muted) begin(0, true);
      emit({ type: 'transcript', id: `${role}-${last}`, turn: last, role, text, final });
      if (!turn || role !== 'assistant') return;
      muted = false;
      turn.answered = final;
      watch(turn);
    },
    onAudio(audio, addon) {
      if (muted) return;
      if (!turn && last === 0) begin(0, true);
      playingUntil = Math.max(playingUntil, performance.now()) + durationMs(audio);
      emit({ type: 'speaker', action: 'play', turn: last, addon, audio });
      if (!turn) return;
      turn.spoke = true;
      watch(turn);
    },
    stop: () => end('stopped'),
    idle: async () => void (await turn?.result.promise),
  };
}
