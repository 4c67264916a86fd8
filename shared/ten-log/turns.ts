import { readCaption } from '../conversation/captions';
import { reduceTurns, type TurnInput } from '../conversation/read-turns';
import { type TurnOutput, TurnState } from '../conversation/turn-state';
import { MESSAGE } from '../model/message-names';
import type { RunGraph } from '../model/run-events';
import type { LoggedMessage } from './messages';

const DEADLINE_MS = 20_000;
/** Where nothing was ever spoken, a turn that has stood still for so long when the log ends is taken to have hung. */
const STALLED_MS = 5000;
/** A log shows that a voice made audio, but neither the audio nor where it went. */
const LISTENER = { name: '(listener)', addon: '', role: 'transport' } as const;
const SOME_AUDIO = { sampleRate: 16_000, channels: 1, bytesPerSample: 2, pcm: new Uint8Array(2) };

export type TimedOutput = TurnOutput & { t: number };

/** Hands the messages of a log to the one reader of turns, and lets the log's time pass. */
export class LoggedTurns {
  /** Some turn has had audio. */
  spoke = false;
  private readonly state = new TurnState({ deadlineMs: DEADLINE_MS, realTime: false, judge: () => undefined });
  /** A realtime model logs nothing of its audio, and nor does a voice that is not built on `ten_ai_base`. */
  seesVoice = false;
  private seesEars = false;
  private nextEnd = Number.POSITIVE_INFINITY;

  constructor(private readonly emit: (output: TimedOutput) => void) {}

  useGraph({ nodes, edges }: RunGraph): void {
    this.state.useGraph({ nodes: [...nodes, LISTENER], edges });
  }

  read(message: LoggedMessage, t: number): void {
    this.seesEars ||= message.name === MESSAGE.asrResult;
    const caption = this.seesEars ? undefined : readCaption(message.property);
    if (caption?.role === 'user' && caption.final) this.reduce({ type: 'line', text: caption.text, t });
    const isAudio = message.kind === 'audio_frame';
    this.spoke ||= isAudio;
    this.reduce(isAudio ? { ...message, to: LISTENER.name, audio: SOME_AUDIO, t } : { t, ...message });
  }

  passTime(t: number): void {
    if (this.nextEnd <= t) this.reduce({ type: 'tick', t: this.nextEnd });
  }

  /** With `stopped`, the agent was stopped. Otherwise the log merely ends, and says nothing of how its last turn went on. */
  close(t: number, stopped: boolean): void {
    const { open } = this.state;
    const ending = this.state.ending();
    const hung = open && !this.spoke && t - open.movedAt >= STALLED_MS;
    // These outcomes are settled, and only a moment's wait for more is missing.
    const settled = ending?.outcome === 'audio-unavailable' || open?.chainError || ending?.outcome === 'spoken';
    if (ending && (hung || settled)) this.reduce({ type: 'tick', t: ending.at }, t);
    if (stopped) this.reduce({ type: 'run', state: 'stopping', t });
    this.nextEnd = Number.POSITIVE_INFINITY;
  }

  private reduce(input: TurnInput, t = input.t): void {
    const outputs = reduceTurns(this.state, input);
    this.nextEnd = this.state.ending()?.at ?? Number.POSITIVE_INFINITY;
    for (const output of outputs) {
      const ends = output.type === 'turn' && output.phase === 'end';
      if (!ends || this.seesVoice) this.emit({ ...output, t });
    }
  }
}
