import { END_REASON } from '../../../shared/conversation/names';
import { asString, type JsonObject } from '../../../shared/model/json';
import type { Instance } from '../nodes/instance';
import type { Packet } from '../router/packet';
import { SpeechLedger, SpeechRequest } from './speech-ledger';

/** On the slow side for English, as a guess that is too fast would lose a sentence. */
const USUAL_MS_PER_LETTER = 75;
/** Not every voice answers `tts_flush`, and one that does not must not stay muted. */
const FLUSH_LIMIT_MS = 1000;

interface Habits {
  /** It sends `tts_audio_start`, so its frames can be told apart by request. */
  announces?: boolean;
  /** It was flushed while it spoke. Until then, or until it answers, its audio is of the old request. */
  flushingUntil?: number;
  msPerLetter?: number;
}

function withRequestId(packet: Packet, id: string): Packet {
  const { property } = packet;
  return property.request_id === id ? packet : packet.with({ json: JSON.stringify({ ...property, request_id: id }) });
}

/** Watches what goes in and out of a TTS node, whichever voice stands behind it, and keeps late audio back. */
export class VoiceLine {
  readonly ledger = new SpeechLedger();
  private readonly habits = new WeakMap<Instance, Habits>();
  /** The ids under which the present voice knows the requests that were replayed to it. */
  private readonly aliases = new Map<string, string>();
  private replays = 0;
  private speaking?: SpeechRequest;
  /** There was a flush, and no request has been announced since. */
  private flushed = false;

  habitsOf(voice: Instance): Habits {
    const habits = this.habits.get(voice) ?? {};
    this.habits.set(voice, habits);
    return habits;
  }

  /** Gives the message as the voice should get it. */
  inbound(voice: Instance, packet: Packet): Packet {
    const { wire, property } = packet;
    if (wire.name === 'tts_flush') this.flush(voice);
    if (wire.name !== 'tts_text_input') return packet;
    const id = asString(property.request_id) ?? '';
    let request = this.ledger.requests.find((open) => open.id === id && !open.done);
    if (!request) {
      const pace = this.habitsOf(voice).msPerLetter ?? USUAL_MS_PER_LETTER;
      request = new SpeechRequest(id, this.aliases.get(id) ?? id, property.metadata, pace);
      this.ledger.requests.push(request);
    }
    request.addText(property);
    return withRequestId(packet, request.voiceId);
  }

  /** Every voice's output passes here, a muted one's too. */
  learn(voice: Instance, { wire }: Packet): void {
    if (wire.name === 'tts_audio_start') this.habitsOf(voice).announces = true;
    if (wire.name === 'tts_flush_end') this.habitsOf(voice).flushingUntil = undefined;
  }

  /** Gives the present voice's message as the graph should get it, or nothing for audio of a flushed request. */
  outbound(voice: Instance, packet: Packet): Packet | undefined {
    const { wire, property, audio } = packet;
    if (audio) {
      const { announces, flushingUntil = 0 } = this.habitsOf(voice);
      const flushing = performance.now() < flushingUntil;
      const request = this.speaking ?? this.ledger.requests.find(({ done }) => !done);
      if (this.flushed && (announces || flushing || !request)) return undefined;
      request?.addAudio(audio);
      return packet;
    }
    const request = this.ledger.requests.find(({ voiceId, done }) => voiceId === property.request_id && !done);
    if (!request) return packet;
    if (wire.name === 'tts_audio_start') {
      this.speaking = request;
      request.announced = true;
      this.flushed = false;
    } else if (wire.name === 'tts_text_result') {
      request.addSubtitle(property);
    } else if (wire.name === 'tts_audio_end') {
      request.done = property.reason === END_REASON.error ? 'failed' : 'spoken';
      if (this.speaking === request) this.speaking = undefined;
    }
    return withRequestId(packet, request.id);
  }

  /** Gives up what was being said, and returns the `tts_text_input` messages that say its unheard part again. */
  takeUnheard(voice: Instance, queuedMs: number): JsonObject[] {
    const unheard = this.ledger.unheard(queuedMs);
    this.flush(voice);
    return unheard.flatMap(({ request: { id, metadata, ended }, sentences }) => {
      this.aliases.set(id, `${id}-again-${++this.replays}`);
      const texts = sentences.length === 0 && ended ? [''] : sentences;
      return texts.map((text, index) => ({
        request_id: id,
        text,
        text_input_end: ended && index === texts.length - 1,
        ...(metadata !== undefined && { metadata }),
      }));
    });
  }

  /** The turn is over, so nothing is owed any more, even for a request that was never ended. */
  settle(): void {
    this.ledger.requests = [];
    this.speaking = undefined;
  }

  private flush(voice: Instance): void {
    if (this.ledger.state !== 'idle') this.habitsOf(voice).flushingUntil = performance.now() + FLUSH_LIMIT_MS;
    this.settle();
    this.aliases.clear();
    this.flushed = true;
  }
}
