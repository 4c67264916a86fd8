import type { RunEventBody } from '../model/run-events';
import type { Caption } from './captions';
import { readMessage } from './read-message';
import { readCaptionLine, readFailure } from './read-speech';
import { type TurnOptions, type TurnOutput, TurnState } from './turn-state';
import type { VoiceTraits } from './voice';

/** This is what happens to a conversation besides the events of the run. */
export type TurnAction =
  /** The user has finished a line that the recogniser has yet to report. */
  | { type: 'line'; text?: string }
  | { type: 'stop' }
  /** The user asks for an earlier turn's reply again. */
  | { type: 'retry'; turn: number }
  /** The transport has decoded a caption from its packets. */
  | { type: 'caption'; caption: Caption }
  /** Another process now stands behind the node. With `cut`, what the old one was saying is given up. */
  | { type: 'replaced'; node: string; cut: boolean; traits?: VoiceTraits }
  /** Time has passed, which may end the open turn. */
  | { type: 'tick' };

export type TurnInput = (RunEventBody | TurnAction) & { t: number };

/**
 * The one reader of turns. It moves `state` on by an input, and gives the turns, transcript lines and sound that follow.
 * It reads no clock and touches nothing but `state`, so the same inputs always give the same turns.
 */
export function reduceTurns(state: TurnState, input: TurnInput): TurnOutput[] {
  state.now = input.t;
  state.outputs = [];
  if (!state.closed) read(state, input);
  const { open, path, broken } = state;
  if (open?.awaitingInput) open.chainError ??= path.ears.map((ear) => broken.get(ear)).find(Boolean);
  return state.outputs;
}

/** Reads a whole run that is over. Each turn ends when it would have in the live run. */
export function readTurns(inputs: Iterable<TurnInput>, options: TurnOptions): (TurnOutput & { t: number })[] {
  const state = new TurnState(options);
  const outputs: (TurnOutput & { t: number })[] = [];
  const reduce = (input: TurnInput): void => {
    for (const output of reduceTurns(state, input)) outputs.push({ ...output, t: input.t });
  };
  const passTime = (until: number): void => {
    const at = state.ending()?.at;
    if (at !== undefined && at <= until) reduce({ type: 'tick', t: Math.max(at, state.now) });
  };
  for (const input of inputs) {
    passTime(input.t);
    reduce(input);
  }
  passTime(Infinity);
  return outputs;
}

function read(state: TurnState, input: TurnInput): void {
  switch (input.type) {
    case 'message':
      readMessage(state, input);
      break;
    case 'graph':
      state.useGraph(input);
      break;
    case 'run':
      if (input.state === 'starting') state.useGraph(input);
      if (input.state !== 'stopping') break;
      state.cutOff({ outcome: 'stopped' });
      state.closed = state.silenced = true;
      break;
    case 'node':
      state.roles.set(input.name, input.role);
      if (input.state === 'failed')
        readFailure(state, input.name, input.error?.message ?? `${input.name} has failed.`, true);
      break;
    case 'line': {
      const turn = state.begin();
      turn.awaitingInput = true;
      if (input.text) state.transcript.user(turn.number, input.text, true);
      break;
    }
    case 'stop':
      state.cutOff({ outcome: 'stopped' });
      break;
    case 'retry':
      state.begin(input.turn).texts = [...(state.replies.get(input.turn) ?? [])];
      break;
    case 'caption':
      if (!state.seesPlainCaptions) readCaptionLine(state, input.caption);
      break;
    case 'replaced':
      readReplacement(state, input);
      break;
    case 'tick': {
      const ending = state.ending();
      if (!ending || input.t < ending.at) break;
      if (ending.outcome === 'deadline') state.cutOff(ending);
      else state.end(ending);
      break;
    }
  }
}

function readReplacement(
  state: TurnState,
  { node, cut, traits = {} }: Extract<TurnAction, { type: 'replaced' }>,
): void {
  state.broken.delete(node);
  const voice = state.voiceOf(node);
  if (!voice) return;
  const speaks = state.path.voices.includes(node);
  if (cut && speaks && (state.queuedMs(state.now) > 0 || voice.unheard(0).length > 0)) state.flushSpeaker();
  if (cut) voice.flush(state.now);
  voice.traits = traits;
  if (!speaks || !state.open) return;
  state.open.voiceError = undefined;
  // What the new voice says from here on is only a part of the reply.
  if (state.open.heard) state.open.framesAreWhole = false;
  state.progress();
}
