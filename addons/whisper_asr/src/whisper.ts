import { setImmediate as letMessagesIn } from 'node:timers/promises';
import type { Session, Tensor } from 'onnxruntime-node';
import { modelFile, readModelJson } from '../../onnx_base/src/model-files.js';
import { flag, floats, integers, openSession, outputOf } from '../../onnx_base/src/session.js';
import { FRAMES, logMel, SAMPLE_RATE } from './log-mel.js';
import { logSum, nextToken } from './next-token.js';
import { Vocabulary } from './vocabulary.js';

/** Whisper can fall into a loop, and nobody speaks faster than this. */
const TOKENS_PER_SECOND = 12;
const MOST_TOKENS = 400;
/** Whisper names times in steps of 20 ms. */
const SAMPLES_PER_TIME = SAMPLE_RATE / 50;
/** Less than this after the last word is only the margin of the utterance. */
const SHORTEST_REST_SECONDS = 1;
/** Whisper invents words for noise, but it also says how likely it finds that nobody spoke. */
const NO_SPEECH_ABOVE = 0.6;
/** Without a sentence to go on from, Whisper writes Mandarin in simplified or traditional characters at random. */
const PROMPTS: Record<string, string> = { zh: '以下是普通话的句子。' };

interface Shape {
  num_mel_bins: number;
  d_model: number;
  decoder_attention_heads: number;
}

interface Generation {
  decoder_start_token_id: number;
  eos_token_id: number;
  no_timestamps_token_id: number;
  suppress_tokens: number[];
  lang_to_id?: Record<string, number>;
  task_to_id?: { transcribe: number };
}

export interface Transcript {
  /** It is empty if nobody spoke. */
  text: string;
  language: string;
}

/** Feeds tokens to the decoder, and gives the scores of the token that would follow. */
type Decode = (tokens: number[]) => Promise<Float32Array>;

/** A multilingual Whisper model in the ONNX form that Hugging Face's Optimum exports. */
export class Whisper {
  private constructor(
    private readonly shape: Shape,
    private readonly generation: Generation,
    private readonly vocabulary: Vocabulary,
    private readonly encoder: Session,
    private readonly decoder: Session,
  ) {}

  static async open(folder: string): Promise<Whisper> {
    const generation = readModelJson<Generation>(folder, 'generation_config.json');
    if (!generation.lang_to_id) throw new Error(`${folder} does not hold a multilingual Whisper model.`);
    return new Whisper(
      readModelJson(folder, 'config.json'),
      generation,
      new Vocabulary(readModelJson(folder, 'vocab.json')),
      // An 8-bit encoder makes Whisper invent stock phrases. An 8-bit decoder does not.
      await openSession(modelFile(folder, 'encoder_model.onnx')),
      await openSession(modelFile(folder, 'decoder_model_merged_quantized.onnx')),
    );
  }

  knows(language: string): boolean {
    return this.languageToken(language) !== undefined;
  }

  /** Takes up to thirty seconds at 16 kHz. Once `stale` is true, it gives up and gives no text. */
  async transcribe(samples: Float32Array, chosen: string | undefined, stale: () => boolean): Promise<Transcript> {
    const { text, language, until } = await this.firstPart(samples, chosen, stale);
    // Whisper may stop at the end of a sentence. The time that it names tells whether it left any out.
    const rest = samples.subarray(until);
    if (!text || rest.length < SHORTEST_REST_SECONDS * SAMPLE_RATE || until === 0) return { text, language };
    return { text: `${text} ${(await this.transcribe(rest, language, stale)).text}`.trim(), language };
  }

  /** `until` is the sample at which the text ends. */
  private async firstPart(
    samples: Float32Array,
    chosen: string | undefined,
    stale: () => boolean,
  ): Promise<Transcript & { until: number }> {
    const { decoder_start_token_id: start, no_timestamps_token_id: noTimestamps, eos_token_id: end } = this.generation;
    // The configuration does not name these, whose places are the same in every Whisper.
    const [earlierText, noSpeech, timeZero] = [noTimestamps - 2, noTimestamps - 1, noTimestamps + 1];
    const bands = this.shape.num_mel_bins;
    const encoded = await this.encoder.run({ input_features: floats(logMel(samples, bands), [1, bands, FRAMES]) });
    const sound = outputOf(encoded, 'last_hidden_state');

    let decode = this.decoderFor(sound);
    const opening = await decode([start]);
    const language = chosen ?? this.likeliestLanguage(opening);
    const nothing = { text: '', language, until: 0 };
    if (Math.exp((opening[noSpeech] ?? 0) - logSum(opening)) > NO_SPEECH_ABOVE) return nothing;
    const prompt = PROMPTS[language];
    if (prompt) {
      decode = this.decoderFor(sound);
      await decode([earlierText, ...this.vocabulary.encode(prompt), start]);
    }
    // With its cache in use, the decoder takes one token at a time.
    await decode([this.languageToken(language) ?? 0]);
    await decode([this.generation.task_to_id?.transcribe ?? 0]);

    const tokens = [timeZero];
    const limit = Math.min(MOST_TOKENS, (1 + samples.length / SAMPLE_RATE) * TOKENS_PER_SECOND);
    while (tokens.length < limit) {
      await letMessagesIn();
      if (stale()) return nothing;
      const scores = await decode(tokens.slice(-1));
      for (const token of this.generation.suppress_tokens) scores[token] = -Infinity;
      const next = nextToken(scores, tokens, end, timeZero);
      if (next === end) break;
      tokens.push(next);
    }
    const text = this.vocabulary.decode(tokens.filter((token) => token < end));
    const last = tokens.at(-1) ?? 0;
    const until = last >= timeZero ? (last - timeZero) * SAMPLES_PER_TIME : samples.length;
    return /[\p{L}\p{N}]/u.test(text) ? { text, language, until } : nothing;
  }

  private languageToken(language: string): number | undefined {
    return this.generation.lang_to_id?.[`<|${language}|>`];
  }

  private likeliestLanguage(scores: Float32Array): string {
    const languages = Object.entries(this.generation.lang_to_id ?? {});
    const [name] = languages.reduce((best, next) => ((scores[next[1]] ?? 0) > (scores[best[1]] ?? 0) ? next : best));
    return name.slice(2, -2);
  }

  private decoderFor(sound: Tensor): Decode {
    const { decoder_attention_heads: heads, d_model: width } = this.shape;
    const names = this.decoder.inputNames.filter((name) => name.startsWith('past_key_values.'));
    const cache = Object.fromEntries(names.map((name) => [name, floats([], [1, heads, 0, width / heads])]));
    let cached = false;
    return async (tokens) => {
      const outputs = await this.decoder.run({
        ...cache,
        input_ids: integers(tokens, [1, tokens.length]),
        encoder_hidden_states: sound,
        use_cache_branch: flag(cached),
      });
      // What the decoder has made of the sound comes only with the first step.
      for (const name of names.filter((each) => !cached || each.includes('.decoder.'))) {
        cache[name] = outputOf(outputs, name.replace('past_key_values', 'present'));
      }
      cached = true;
      const { data } = outputOf(outputs, 'logits');
      return data.subarray(-data.length / tokens.length);
    };
  }
}
