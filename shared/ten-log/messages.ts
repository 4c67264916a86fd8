import type { JsonObject } from '../model/json';
import { MESSAGE } from '../model/message-names';
import type { MessageEvent } from '../model/run-events';
import type { LoggedNodes } from './nodes';
import { endsWithAudio, type Sign } from './signs';

/** This stands for a node that must be there, though the log does not name it. */
export const UNNAMED_NODE = '?';

export type LoggedMessage = Omit<MessageEvent, 'audio'>;

/** Rebuilds the messages that the signs in a log stand for. */
export class LoggedMessages {
  private id = 0;
  /** The request to the LLM that has had no final answer. */
  private request?: { id: number; from: string; to: string; answered?: boolean; callsTool?: boolean };
  private heardAudio = false;
  private out: LoggedMessage[] = [];

  constructor(private readonly nodes: LoggedNodes) {}

  read(sign: Sign, node: string): LoggedMessage[] {
    this.out = [];
    this.nodes.setRole(node, sign.role);
    const controller = this.nodes.withRole('control') ?? UNNAMED_NODE;
    const llm = sign.role === 'llm' ? node : (this.nodes.withRole('llm') ?? UNNAMED_NODE);
    switch (sign.is) {
      case 'sent':
        // Not every voice measures the time to its first audio.
        if (endsWithAudio(sign) && !this.heardAudio) this.addAudio(node, {});
        if (sign.name === MESSAGE.ttsAudioEnd) this.heardAudio = false;
        if (sign.name === MESSAGE.asrResult && sign.property.final) this.request = undefined;
        this.add({ from: node, to: sign.name === MESSAGE.asrResult ? controller : undefined, ...dataOf(sign) });
        break;
      case 'received':
        if (sign.name === MESSAGE.ttsFlush) this.heardAudio = false;
        // Most controllers log no answer, and then the text for the voice is all that shows one.
        else if (!this.request?.answered || sign.property.text_input_end) this.answer({}, true);
        this.add({ from: controller, to: node, ...dataOf(sign) });
        break;
      case 'audio':
        this.addAudio(node, sign.property);
        break;
      case 'caption':
        this.add({ from: node, kind: 'data', name: MESSAGE.caption, property: sign.property });
        break;
      case 'request':
        this.ask(controller, llm);
        break;
      case 'answer':
        this.readAnswer(sign.property, controller, llm);
        break;
      case 'failure':
        this.ask(controller, llm);
        this.answer({}, true, 'error');
        break;
      case 'cancelled':
        // The next request may be under way already, and that one goes on.
        if (this.request?.answered) this.answer({}, true);
        break;
    }
    return this.out;
  }

  private add(message: Omit<LoggedMessage, 'type' | 'id' | 'addon'>): number {
    const addon = this.nodes.all.get(message.from)?.addon ?? '';
    this.out.push({ type: 'message', id: ++this.id, addon, ...message });
    return this.id;
  }

  private addAudio(from: string, property: JsonObject): void {
    this.heardAudio = true;
    this.add({ from, to: this.nodes.withRole('transport'), kind: 'audio_frame', name: MESSAGE.audio, property });
  }

  /** Several lines tell of the same request. */
  private ask(from: string, to: string): void {
    if (this.request?.to === UNNAMED_NODE && to !== UNNAMED_NODE) this.answer({}, true);
    this.request ??= { id: this.add({ from, to, kind: 'cmd', name: MESSAGE.chatCompletion, property: {} }), from, to };
  }

  private readAnswer(property: JsonObject, controller: string, llm: string): void {
    if (!property.type) return;
    const done = property.type === 'message_content_done';
    if (!done) this.ask(controller, llm);
    const { request } = this;
    if (!request) return;
    request.answered = true;
    // After a tool has been called, the reply is still to come.
    if (property.type === 'tool_call_content') request.callsTool = true;
    else if (property.type === 'message_content_delta') request.callsTool = false;
    this.answer(property, done && !request.callsTool);
  }

  private answer(property: JsonObject, final: boolean, status: 'ok' | 'error' = 'ok'): void {
    if (!this.request) return;
    const { id: of, from: to, to: from } = this.request;
    this.add({ from, to, kind: 'cmd_result', name: MESSAGE.chatCompletion, property, result: { of, status, final } });
    if (final) this.request = undefined;
  }
}

function dataOf({
  name,
  property,
}: {
  name: string;
  property: JsonObject;
}): Pick<MessageEvent, 'kind' | 'name' | 'property'> {
  return { kind: 'data', name, property };
}
