import type { Graph } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import type { Audio } from '../../../shared/model/run-events';
import type { TurnResult } from '../agent';
import type { Conversation } from '../conversation/conversation';
import type { RunContext } from '../nodes/instance';
import { PATCHBAY, packetOf } from '../router/packet';
import { STAND_IN_ADDONS } from '../stand-ins';
import type { Slot } from '../swap/slot';
import { synthesize } from '../synthesize';
import { listenerOf } from './listener';
import { Microphone } from './microphone';
import type { Transport } from './transport';

/** The user in the call: joins, types or speaks, and leaves. */
export class Caller {
  /** The node that hears the user. */
  private readonly ear?: Slot;
  private readonly microphone?: Microphone;
  private readonly leaving = new AbortController();

  constructor(
    private readonly context: RunContext,
    private readonly graph: Graph,
    private readonly conversation: Conversation,
    private readonly transports: Transport[],
    slots: Slot[],
  ) {
    this.ear = slots.find(({ role }) => role === 'asr') ?? slots.find(({ role }) => role === 'realtime');
    const [mouth] = this.wired('pcm_frame');
    this.microphone = mouth && new Microphone(listenerOf(context, this.ear), (frame) => mouth.sendAudio(frame));
  }

  /** Whether any node was told. */
  join(): boolean {
    const transports = this.wired('on_user_joined');
    for (const transport of transports) transport.announce('on_user_joined');
    this.microphone?.listen();
    return transports.length > 0;
  }

  leave(): void {
    this.leaving.abort();
    this.microphone?.close();
    for (const transport of this.wired('on_user_left')) transport.announce('on_user_left');
  }

  /** A new recogniser may listen at another rate. */
  onReplaced(slot: Slot): void {
    if (slot === this.ear) this.microphone?.listen(listenerOf(this.context, slot));
  }

  async say(text: string): Promise<TurnResult> {
    if (!text.trim()) throw new UserError('There is nothing to say: the line is empty.');
    const { ear, context } = this;
    const [recogniser] = ear ? [] : this.wired('text_data');
    if (!this.takesTypedText() && !recogniser) {
      this.openMicrophone();
      return this.sayAudio(await synthesize(context.app, text, this.leaving.signal), text);
    }
    const turn = this.conversation.beginUserTurn(text);
    const session_id = String(this.transports[0]?.streamId ?? 0);
    if (ear) context.router.send(PATCHBAY, packetOf('data', 'typed_text', { text, session_id }, ear.name));
    recogniser?.sendText(text);
    return turn.result.promise;
  }

  async sayAudio(audio: Audio, text?: string): Promise<TurnResult> {
    if (this.takesTypedText()) {
      throw new UserError(
        `${this.ear?.name} takes typed text and cannot hear. Type the line, or use a real speech-to-text addon.`,
      );
    }
    const { conversation } = this;
    const before = conversation.latest;
    await this.openMicrophone().speak(audio);
    this.assertPresent();
    const { latest } = conversation;
    const turn = latest !== before && latest?.number ? latest : conversation.beginUserTurn(text);
    await conversation.idle();
    // A recogniser may split one recording into several lines, of which the last is answered.
    return (conversation.latest ?? turn).result.promise;
  }

  push(audio: Audio): void {
    if (!this.leaving.signal.aborted) this.microphone?.push(audio);
  }

  takesTypedText(): boolean {
    return this.ear?.addon === STAND_IN_ADDONS['typed-text'];
  }

  /** The transports from which a connection takes this message. */
  private wired(message: string): Transport[] {
    const { edges } = this.graph.flat;
    return this.transports.filter((transport) =>
      edges.some(({ from, name }) => from === transport.name && name === message),
    );
  }

  private assertPresent(): void {
    if (this.leaving.signal.aborted) throw new UserError('The agent has stopped.');
  }

  private openMicrophone(): Microphone {
    this.assertPresent();
    if (this.microphone) return this.microphone;
    throw new UserError(
      `Nothing in ${this.graph.name} hears you. Connect pcm_frame from a transport, such as agora_rtc, to a speech-to-text node.`,
    );
  }
}
