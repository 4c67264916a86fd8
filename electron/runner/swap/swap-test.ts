import { randomUUID } from 'node:crypto';
import { isNotSpeech, judgeSound, measurePace, type Pace, type TimedFrame } from '../../../shared/audio/judge-sound';
import { totalDurationMs } from '../../../shared/audio/pcm';
import { errorWords } from '../../../shared/conversation/errors';
import { END_REASON, ERROR_CODE } from '../../../shared/conversation/names';
import { spokenLength } from '../../../shared/conversation/speech-request';
import type { Role } from '../../../shared/model/app';
import { UserError } from '../../../shared/model/errors';
import { MESSAGE } from '../../../shared/model/message-names';
import type { Audio } from '../../../shared/model/run-events';
import { TEST_PHRASE } from '../../../shared/trials/sound-texts';
import { explainFinding } from '../../hosts/placeholder-voice';
import { deferred } from '../../platform/deferred';
import { within } from '../../platform/within';
import type { RunContext } from '../nodes/instance';
import type { NodeInstance } from '../nodes/node-instance';
import { audioPacket, PATCHBAY, type Packet, packetOf } from '../router/packet';
import { STAND_IN_ADDONS } from '../stand-ins';
import { synthesize } from '../synthesize';
import { listenerOf } from '../transport/listener';
import { Microphone } from '../transport/microphone';

const LIMIT_MS = 20_000;
/** A node that reported an error while it started has this long to show that it works. */
const AFTER_START_ERROR_MS = 6000;
/** A voice that announces neither start nor end is done when its audio has paused for so long. */
const PAUSE_MS = 1500;
const TRIED: Role[] = ['tts', 'llm', 'asr'];

/** Started does not mean working. This has a new node do its job once, out of the graph's hearing. */
export class SwapTest {
  /** The voice that was tried speaks at this pace. */
  msPerLetter?: number;
  pace?: Pace;
  /** The voice gave speech, but this is wrong with it. */
  warning?: string;
  /** This error came before the test. Some addons report one and work all the same. */
  startError?: string;
  private asked = false;
  private announced = false;
  private pause?: NodeJS.Timeout;
  private readonly id = `probe-${randomUUID()}`;
  private readonly verdict = deferred();
  private readonly frames: TimedFrame[] = [];

  constructor(
    private readonly context: RunContext,
    private readonly role: Role,
    private readonly addon: string,
  ) {}

  fail(reason: string): void {
    this.verdict.reject(new UserError(reason));
  }

  /** Takes all that the node sends, from the moment that it is created. */
  hear({ wire: { name }, property, audio }: Packet): void {
    if (audio) this.hearAudio(audio);
    else if (name === MESSAGE.ttsAudioStart) this.announced = true;
    else if (name === MESSAGE.error && !this.asked && TRIED.includes(this.role))
      this.startError ??= errorWords(property);
    else if (name === MESSAGE.error && (property.code === ERROR_CODE.fatal || this.role !== 'other'))
      this.fail(errorWords(property));
    else if (name === MESSAGE.realtimeReady || (name === MESSAGE.asrResult && property.text)) this.verdict.resolve();
    else if (name === MESSAGE.ttsAudioEnd && property.request_id === this.id) {
      if (property.reason === END_REASON.error) this.fail(this.startError ?? 'It ended the test phrase with an error.');
      else this.judgeAudio();
    }
  }

  async run(node: NodeInstance): Promise<void> {
    const send = (packet: Packet): void => node.deliver(packet, PATCHBAY);
    this.asked = true;
    let microphone: Microphone | undefined;
    if (this.role === 'tts') {
      const metadata = { session_id: '0', turn_id: 0 };
      send(
        packetOf('data', MESSAGE.ttsText, { request_id: this.id, text: TEST_PHRASE, text_input_end: true, metadata }),
      );
    } else if (this.role === 'llm') {
      this.askModel(node);
    } else if (this.role === 'asr' && node.addon !== STAND_IN_ADDONS['typed-text']) {
      const listener = listenerOf(this.context, { spec: node.spec, role: this.role });
      const speech = await synthesize(this.context.app, TEST_PHRASE);
      microphone = new Microphone(listener, (frame) => send(audioPacket(frame, { metadata: { session_id: '0' } })));
      void microphone.speak(speech);
    } else if (this.role !== 'realtime') {
      this.verdict.resolve();
    }
    try {
      if (this.startError && !(await within(AFTER_START_ERROR_MS, this.verdict.promise)) && this.frames.length === 0) {
        throw new UserError(this.startError);
      }
      if (!(await within(LIMIT_MS, this.verdict.promise))) {
        throw new UserError(`It did not answer the test phrase within ${LIMIT_MS / 1000} s.`);
      }
    } finally {
      microphone?.close();
      clearTimeout(this.pause);
    }
  }

  private hearAudio(audio: Audio): void {
    this.frames.push({ ...audio, arrivedMs: performance.now() });
    clearTimeout(this.pause);
    if (this.role === 'tts' && this.asked && !this.announced)
      this.pause = setTimeout(() => this.judgeAudio(), PAUSE_MS);
  }

  private judgeAudio(): void {
    const totalMs = totalDurationMs(this.frames);
    this.msPerLetter = totalMs / spokenLength(TEST_PHRASE);
    const findings = judgeSound(this.frames, { text: TEST_PHRASE });
    const notSpeech = findings.find(isNotSpeech);
    if (totalMs === 0 && notSpeech?.kind === 'silence') {
      this.fail(this.startError ?? 'It gave no sound for the test phrase.');
    } else if (notSpeech) {
      this.fail(
        [
          `What it gave for the test phrase is not speech. ${explainFinding(this.context.app, this.addon, notSpeech)}`,
          this.startError ?? '',
        ]
          .join(' ')
          .trim(),
      );
    } else {
      this.warning = findings[0]?.message;
      if (findings.length === 0) this.pace = measurePace(this.frames, TEST_PHRASE);
      this.verdict.resolve();
    }
  }

  private askModel(node: NodeInstance): void {
    let answered = false;
    const request = {
      request_id: this.id,
      messages: [{ role: 'user', content: 'Reply with one word.' }],
      streaming: true,
    };
    node.ask(packetOf('cmd', MESSAGE.chatCompletion, request), ({ wire, property }) => {
      answered ||= Boolean(property.delta || property.content);
      if (wire.status === 'error') this.fail(`It refused a test question. ${errorWords(property)}`);
      else if (wire.final && !answered) this.fail('It gave an empty answer to a test question.');
      else if (wire.final) this.verdict.resolve();
    });
  }
}
