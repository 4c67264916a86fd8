import type { Caption } from './captions';
import type { TurnState } from './turn-state';

/** Reads a transcript of the user. A final one starts a turn, unless one is already waiting for it. */
export function readUserSpeech(state: TurnState, { text, final }: { text: string; final: boolean }): void {
  const expecting = state.realtime && !state.open?.spokenOver ? state.latest : state.open;
  let turn = expecting?.awaitingInput ? expecting : undefined;
  if (final) {
    turn ??= state.begin();
    turn.awaitingInput = false;
    state.staleUntil = 0;
  } else if (!turn && state.open) {
    state.open.spokenOver = true;
    if (state.options.fromClient) state.cutOff({ outcome: 'interrupted' });
  }
  state.transcript.user(turn?.number ?? state.lastNumber + 1, text, final);
  state.progress();
}

/** Reads a line that the agent publishes for its client. */
export function readCaptionLine(state: TurnState, caption: Caption): void {
  if (!caption.text.trim()) return;
  if (state.options.fromClient) readAsClient(state, caption);
  // The user's lines come straight from the recogniser.
  if (caption.role === 'user' || (state.silenced && !caption.final)) return;
  const turn = state.latest;
  const late =
    turn &&
    turn.number > 0 &&
    !turn.hasReply &&
    (!turn.reply || turn.awaitingInput) &&
    state.transcript.continues(caption.text);
  state.transcript.published((turn?.number ?? 0) - (late ? 1 : 0), caption);
}

/** For a client, the captions are all that tells of the user's line and of the reply. */
function readAsClient(state: TurnState, caption: Caption): void {
  if (caption.role === 'user') readUserSpeech(state, caption);
  if (caption.role !== 'assistant' || (!state.open && state.transcript.continues(caption.text))) return;
  const turn = state.replying();
  if (!turn) return;
  turn.texts = [caption.text];
  turn.voiced = true;
  turn.reply = caption.final ? 'done' : 'open';
  state.progress();
}

/** Reads the agent's calling off of its reply. A controller also does so before each new one, which ends no turn. */
export function readFlush(state: TurnState): void {
  state.flushSpeaker();
  const turn = state.open;
  if (!turn?.hasReply) return;
  if (turn.spokenOver) state.end({ outcome: 'interrupted' });
  else Object.assign(turn, { heard: false, voiced: false, texts: [], flushed: true, voiceError: undefined });
  state.progress();
}

/** Reads a node's crash or its `error` message. One that recurs does not move the turn on, or it would never end. */
export function readFailure(state: TurnState, node: string, words: string, fatal: boolean): void {
  const { open, path } = state;
  if (fatal) state.broken.set(node, words);
  state.voiceOf(node)?.addError(words);
  if (!open) return;
  const isVoice = state.roleOf(node) === 'tts';
  const onPath = [path.voices, path.ears, path.controllers].some((nodes) => nodes.includes(node));
  const field = isVoice ? 'voiceError' : 'chainError';
  if (!(onPath || open.asked?.node === node) || open[field] !== undefined) return;
  open[field] = words;
  state.progress();
}
