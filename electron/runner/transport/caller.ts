import type { Edge } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { MESSAGE } from '../../../shared/model/message-names';
import type { Audio, TurnResult } from '../../../shared/model/run-events';
import { audioPacket, PATCHBAY, packetOf } from '../router/packet';
import type { RunningGraph } from '../running-graph';
import { STAND_IN_ADDONS, takesTypedText } from '../stand-ins';
import type { Slot, SlotContext } from '../swap/slot';
import { synthesize } from '../synthesize';
import { listenerOf } from './listener';
import { Microphone } from './microphone';
import { type Transport, USUAL_STREAM_ID } from './transport';

/** The user in the call: joins, types or speaks, and leaves. */
export class Caller {
  private readonly microphone: Microphone;
  private readonly leaving = new AbortController();

  constructor(
    private readonly context: SlotContext,
    private readonly running: RunningGraph,
  ) {
    this.microphone = new Microphone(listenerOf(context, this.ear), (frame) => this.sendAudio(frame));
  }

  /** Gives whether any node was told. */
  join(): boolean {
    const transports = this.wired(MESSAGE.userJoined);
    for (const transport of transports) transport.announce(MESSAGE.userJoined);
    this.tuneMicrophone();
    return transports.length > 0;
  }

  leave(): void {
    this.leaving.abort();
    this.microphone.close();
    for (const transport of this.wired(MESSAGE.userLeft)) transport.announce(MESSAGE.userLeft);
  }

  /** A new recogniser may listen at another rate. */
  onReplaced(slot: Slot): void {
    if (slot === this.ear) this.tuneMicrophone();
  }

  /** A node that has only now been wired to a transport learns that the user is there. */
  onRewired(newEdges: Edge[]): void {
    for (const { from, to } of newEdges.filter(({ name }) => name === MESSAGE.userJoined)) {
      this.running.transports.find(({ name }) => name === from)?.announce(MESSAGE.userJoined, to);
    }
    this.tuneMicrophone();
  }

  async say(text: string): Promise<TurnResult> {
    if (!text.trim()) throw new UserError('There is nothing to say: the line is empty.');
    const { ear, context } = this;
    const [recogniser] = ear ? [] : this.wired(MESSAGE.text);
    if (!this.takesTypedText() && !recogniser) {
      this.assertHeard();
      return this.sayAudio(await synthesize(context.app, text, this.leaving.signal), text);
    }
    const result = context.conversation.begin({ type: 'line', text });
    const session_id = String(this.streamId);
    if (ear) context.router.send(PATCHBAY, packetOf('data', MESSAGE.typedText, { text, session_id }, ear.name));
    recogniser?.sendText(text);
    return result;
  }

  async sayAudio(audio: Audio, text?: string): Promise<TurnResult> {
    if (this.takesTypedText()) {
      throw new UserError(
        `${this.ear?.name} takes typed text and cannot hear. Type the line, or use a real speech-to-text addon.`,
      );
    }
    const { conversation } = this.context;
    const before = conversation.state.latest;
    this.assertHeard();
    await this.microphone.speak(audio);
    this.assertPresent();
    const { latest } = conversation.state;
    if (latest === before || !latest?.number) void conversation.begin({ type: 'line', text });
    // A recogniser may split one recording into several lines, of which the last is answered.
    await conversation.idle();
    return conversation.latestResult();
  }

  push(audio: Audio): void {
    if (!this.leaving.signal.aborted) this.microphone.push(audio);
  }

  takesTypedText(): boolean {
    return takesTypedText(this.ear?.addon);
  }

  /** The node that hears the user. */
  private get ear(): Slot | undefined {
    return this.running.slots.get(this.context.conversation.state.path.ears[0] ?? '');
  }

  private get streamId(): number {
    return this.running.transports[0]?.streamId ?? USUAL_STREAM_ID;
  }

  /** The wires that take the user's audio from a transport, or from a controller that answers the telephone. */
  private get audioWires(): Edge[] {
    const { microphones } = this.context.conversation.state.path;
    const wires = this.running.graph.flat.edges.filter(
      ({ from, name }) => microphones.includes(from) && name === MESSAGE.audio,
    );
    return wires.filter(({ from }) => from === wires[0]?.from);
  }

  private sendAudio(frame: Audio): void {
    const wires = this.audioWires;
    const [first] = wires;
    if (!first) return;
    const packet = audioPacket(frame, { stream_id: this.streamId });
    const dests = wires.some(({ inferred }) => inferred) ? wires.map(({ to }) => to) : undefined;
    this.context.router.send(
      { name: first.from, addon: STAND_IN_ADDONS.transport, standIn: 'transport' },
      packet.with({ dests }),
    );
  }

  private tuneMicrophone(): void {
    if (this.leaving.signal.aborted) return;
    const listener = listenerOf(this.context, this.ear);
    this.microphone.listen({ ...listener, needsSilence: listener.needsSilence && this.audioWires.length > 0 });
  }

  /** The transports from which a connection takes this message. */
  private wired(message: string): Transport[] {
    const { graph, transports } = this.running;
    return transports.filter((transport) =>
      graph.flat.edges.some(({ from, name }) => from === transport.name && name === message),
    );
  }

  private assertPresent(): void {
    if (this.leaving.signal.aborted) throw new UserError('The agent has stopped.');
  }

  private assertHeard(): void {
    this.assertPresent();
    if (this.audioWires.length > 0) return;
    throw new UserError(
      `Nothing in ${this.running.graph.name} hears you. Connect pcm_frame from a transport, such as agora_rtc, to a speech-to-text node.`,
    );
  }
}
