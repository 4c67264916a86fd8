import type { Edge } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { MESSAGE } from '../../../shared/model/message-names';
import { HOW_TO_FETCH_RECOGNISER } from '../../../shared/model/recogniser';
import type { Audio, TurnResult } from '../../../shared/model/run-events';
import { spokenLanguage } from '../language';
import { audioPacket, PATCHBAY, packetOf } from '../router/packet';
import type { RunningGraph } from '../running-graph';
import { STAND_IN_ADDONS, takesTypedText } from '../stand-ins';
import type { Slot, SlotContext } from '../swap/slot';
import { synthesize } from '../synthesize';
import { listenerOf } from './listener';
import { Microphone, withClosingSilence } from './microphone';
import { StandInHearing } from './stand-in-hearing';
import { type Transport, USUAL_STREAM_ID } from './transport';

/** The user in the call: joins, types or speaks, and leaves. */
export class Caller {
  private readonly microphone: Microphone;
  private readonly hearing: StandInHearing;
  private readonly leaving = new AbortController();

  constructor(
    private readonly context: SlotContext,
    private readonly running: RunningGraph,
    /** Enters a line that was heard, just as one that was typed. */
    enter: (text: string) => Promise<unknown>,
    /** Somebody else may be speaking into the transport, so nothing is sent between the user's own lines. */
    private readonly shared = false,
  ) {
    this.hearing = new StandInHearing(
      context,
      () => spokenLanguage(context.app, running.graph.flat.nodes),
      // Only an agent that has stopped refuses a line.
      (text, final) => (final ? void enter(text).catch(() => undefined) : this.sendTyped(text, false)),
    );
    this.microphone = new Microphone(listenerOf(context, this.ear), (frame) => this.sendAudio(frame));
  }

  /** Gives whether any node was told. */
  join(): boolean {
    const transports = this.wired(MESSAGE.userJoined);
    for (const transport of transports) transport.announce(MESSAGE.userJoined);
    this.tuneMicrophone();
    return transports.length > 0;
  }

  /** Resolves when the recogniser's process, if there was one, has ended. */
  leave(): Promise<void> {
    this.leaving.abort();
    this.microphone.close();
    for (const transport of this.wired(MESSAGE.userLeft)) transport.announce(MESSAGE.userLeft);
    return this.hearing.stop();
  }

  /** A new recogniser may listen at another rate. */
  onReplaced(slot: Slot): void {
    if (slot === this.ear) this.tuneMicrophone();
    if (!this.takesTypedText()) void this.hearing.stop();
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
    this.sendTyped(text, true);
    recogniser?.sendText(text);
    return result;
  }

  async sayAudio(audio: Audio, text?: string): Promise<TurnResult> {
    this.assertHeard();
    const typed = this.takesTypedText();
    if (typed && !this.hearing.start()) {
      throw new UserError(`${this.ear?.name} takes typed text and cannot hear. ${HOW_TO_FETCH_RECOGNISER}`);
    }
    const { conversation } = this.context;
    const before = conversation.state.latest;
    await this.microphone.speak(this.shared ? withClosingSilence(audio) : audio);
    await this.hearing.flush();
    this.assertPresent();
    const { latest } = conversation.state;
    if (latest === before || !latest?.number) {
      if (typed) throw new UserError('The recogniser heard no words in the recording.');
      void conversation.begin({ type: 'line', text });
    }
    // A recogniser may split one recording into several lines, of which the last is answered.
    await conversation.idle();
    return conversation.latestResult();
  }

  push(audio: Audio): void {
    this.hearing.throwIfFailed();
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

  private sendTyped(text: string, final: boolean): void {
    const property = { text, session_id: String(this.streamId), ...(!final && { final }) };
    if (this.ear) this.context.router.send(PATCHBAY, packetOf('data', MESSAGE.typedText, property, this.ear.name));
  }

  private sendAudio(frame: Audio): void {
    const wires = this.audioWires;
    const [first] = wires;
    if (!first) return;
    if (this.takesTypedText()) this.hearing.hear(frame);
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
    const needsSilence = listener.needsSilence && this.audioWires.length > 0 && !this.shared;
    this.microphone.listen({ ...listener, needsSilence });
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
