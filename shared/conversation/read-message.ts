import type { Role } from '../model/app';
import { asString, type JsonObject } from '../model/json';
import { MESSAGE } from '../model/message-names';
import { type MessageEvent, PATCHBAY_NODE } from '../model/run-events';
import { readCaption } from './captions';
import { errorWords } from './errors';
import { asReceived, userSpeechIn } from './milestones';
import { END_REASON, ERROR_CODE } from './names';
import { readCaptionLine, readFailure, readFlush, readUserSpeech } from './read-speech';
import { STALE_GAP_MS } from './stale-audio';
import type { TurnState } from './turn-state';

/** The reply cannot be finished before these commands are answered. Each is meant for a node of that role. */
const HOLDS_UP_REPLY = new Map<string, Role>([
  [MESSAGE.chatCompletion, 'llm'],
  [MESSAGE.toolCall, 'tool'],
  [MESSAGE.flush, 'transport'],
]);

/** Says whether this is the first copy of the message from which `aspect` is read. */
function once(state: TurnState, { from, id, copyOf = id }: MessageEvent, aspect: string): boolean {
  let sent = state.lastSent.get(from);
  if (sent?.id !== copyOf) {
    sent = { id: copyOf, read: new Set() };
    state.lastSent.set(from, sent);
  }
  return sent.read.size < sent.read.add(aspect).size;
}

export function readMessage(state: TurnState, message: MessageEvent): void {
  const { kind, from, dropped } = message;
  if (dropped?.reason === 'muted') {
    if (kind === 'audio_frame' && state.realtime) state.staleUntil = state.now + STALE_GAP_MS;
  } else if (kind === 'audio_frame') readAudio(state, message);
  else if (kind === 'cmd') readCommand(state, message);
  else if (kind === 'cmd_result') readResult(state, message);
  else if (kind === 'data') {
    if (once(state, message, 'sent')) readSent(state, message);
    readReceived(state, message);
    const hasVoice = state.path.voices.some((node) => state.roleOf(node) === 'tts');
    if (state.open && !dropped && message.name === MESSAGE.asrResult && state.path.ears.includes(from)) {
      state.open.understood = hasVoice;
    }
  }
}

function readAudio(state: TurnState, message: MessageEvent): void {
  const { from, to = '', audio, addon, dropped } = message;
  const { path, open, options } = state;
  if (!audio) return;
  if (once(state, message, 'sent')) state.voiceOf(from)?.addAudio(audio);
  if (path.voices.includes(from)) {
    if (open && open.voiceError === state.broken.get(from)) open.voiceError = undefined;
    state.broken.delete(from);
    state.progress();
  }
  const arrives = options.fromClient || (path.speakers.includes(to) && !path.speakers.includes(from));
  if (arrives && !dropped && audio.pcm.length > 0 && once(state, message, 'played')) state.play(audio, addon);
}

function readCommand(state: TurnState, message: MessageEvent): void {
  const { id, copyOf = id, from, to, dropped } = message;
  const { name, property } = asReceived(message);
  const { controllers, voices, speakers } = state.path;
  const role = HOLDS_UP_REPLY.get(name);
  if (!role || to === undefined) return;
  const empties = name === MESSAGE.flush && !dropped && speakers.includes(to) && !controllers.includes(to);
  if (empties && once(state, message, 'flush')) readFlush(state);

  // A node on the side may ask a model of its own, and no reply waits for that.
  const leads = controllers.length === 0 ? from !== PATCHBAY_NODE : controllers.includes(from) || voices.includes(from);
  const turn = leads ? (name === MESSAGE.flush ? state.open : state.replying()) : undefined;
  if (!turn) return;
  const fitsRole = state.roleOf(to) === role;
  const command = turn.pending.get(copyOf) ?? { name, copies: [], fitsRole };
  turn.pending.set(copyOf, command);
  if (fitsRole && !command.fitsRole) Object.assign(command, { copies: [], fitsRole });
  if (fitsRole === command.fitsRole) command.copies.push(id);
  if (name === MESSAGE.chatCompletion && command.copies[0] === id) {
    turn.asked = { node: to, requestId: asString(property.request_id) ?? '' };
  }
  if (name === MESSAGE.toolCall && once(state, message, 'call'))
    state.transcript.toolCall(turn.number, command, property);
  state.progress();
}

function readResult(state: TurnState, { result, dropped, property = {} }: MessageEvent): void {
  if (!result || dropped) return;
  if (result.final) state.transcript.toolResult(result.of, property);
  const { open } = state;
  const awaited = [...(open?.pending ?? [])].find(([, { copies }]) => copies.includes(result.of));
  if (!open || !awaited) return;
  state.progress();
  if (!result.final) return;
  const [first, { name }] = awaited;
  open.pending.delete(first);
  if (name === MESSAGE.chatCompletion && result.status === 'error') {
    Object.assign(open, { chainError: errorWords(property), brokeOff: true });
  }
}

/** Reads what a data message tells of its sender, whoever receives it. */
function readSent(state: TurnState, message: MessageEvent): void {
  const { from, name, property = {} } = message;
  const { ears, voices, microphones } = state.path;
  const caption = readCaption(property);
  const speech = caption ? undefined : userSpeechIn(message, state.roleOf);
  if (caption) {
    state.seesPlainCaptions = true;
    readCaptionLine(state, caption);
  } else if (speech && (ears.includes(from) || microphones.includes(from))) {
    state.broken.delete(from);
    readUserSpeech(state, speech);
  } else if (name === MESSAGE.error) {
    readFailure(state, from, errorWords(property), property.code === ERROR_CODE.fatal);
  } else if (state.roleOf(from) === 'tts') {
    readVoiceReport(state, from, name, property);
  } else if (voices.includes(from)) {
    readModelReport(state, name, property);
  }
}

/** Reads what a data message asks of its receiver. It counts even if the message never got there. */
function readReceived(state: TurnState, message: MessageEvent): void {
  const { from, to = '', dropped } = message;
  const { name, property } = asReceived(message);
  const voice = state.voiceOf(to);
  // Whichever voice comes next says what one that is down has missed.
  const reaches = !dropped || dropped.reason === 'node-down';
  const aside = voice !== undefined && !state.path.voices.includes(to);

  if (name === MESSAGE.realtimeRespond) {
    state.replying();
    state.progress();
  } else if (name === MESSAGE.ttsFlush) {
    if (reaches) voice?.flush(state.now);
    state.requestLeftOpen = false;
    if (!aside && from !== PATCHBAY_NODE && once(state, message, 'flush')) readFlush(state);
  } else if (name === MESSAGE.ttsText) {
    const text = asString(property.text) ?? '';
    const turn = text.trim() && !aside ? state.replying() : undefined;
    if (reaches) voice?.addText(property);
    if (!aside) state.progress();
    if (!turn) return;
    turn.voiced = true;
    turn.flushed = false;
    if (voice)
      turn.voiceError ??= state.broken.get(to) ?? (dropped?.reason === 'node-down' ? dropped.detail : undefined);
    // Patchbay only repeats what the turn already has.
    if (from === PATCHBAY_NODE || !once(state, message, 'text')) return;
    turn.texts.push(text);
    state.transcript.spoken(turn.number, turn.texts.join(''));
  }
}

function readVoiceReport(state: TurnState, node: string, name: string, property: JsonObject): void {
  state.voiceOf(node)?.addReport(name, property);
  const { open } = state;
  if (!open || !state.path.voices.includes(node) || !name.startsWith('tts_')) return;
  const reason = name === MESSAGE.ttsAudioEnd ? property.reason : undefined;
  if (reason !== END_REASON.error || open.voiceError === undefined) state.progress();
  if (reason === END_REASON.error) open.voiceError ??= `${node} ended the request with an error.`;
  else if (reason === END_REASON.finished && open.heard) open.voiceError = undefined;
}

function readModelReport(state: TurnState, name: string, { content, final }: JsonObject): void {
  const { open, latest, transcript } = state;
  if (name === MESSAGE.realtimeToolCall) state.progress();
  else if (name === MESSAGE.realtimeInterrupted) {
    state.silenced = false;
    state.progress();
    if (latest && latest !== open) latest.awaitingInput = false;
    if (!open?.heard) return;
    open.awaitingInput = false;
    state.staleUntil = state.now + STALE_GAP_MS;
    state.flushSpeaker();
    state.end({ outcome: 'interrupted' });
  } else if (name === MESSAGE.realtimeSaid && typeof content === 'string' && content.trim()) {
    const turn = open ?? (transcript.continues(content) ? undefined : state.replying());
    if (!turn) return;
    state.staleUntil = 0;
    turn.reply = final === true ? 'done' : 'open';
    transcript.spoken(turn.number, content);
    state.progress();
  }
}
