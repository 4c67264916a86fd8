import path from 'node:path';
import { fromMono } from '../../shared/audio/pcm';
import { resample } from '../../shared/audio/resample';
import type { App } from '../../shared/model/app';
import { UserError } from '../../shared/model/errors';
import { asString, type JsonObject } from '../../shared/model/json';
import { MESSAGE } from '../../shared/model/message-names';
import { RECOGNISER } from '../../shared/model/recogniser';
import type { Audio } from '../../shared/model/run-events';
import type { Variables } from '../../shared/model/variables';
import { downloadFor } from '../hosts/models/downloads';
import { listsModels } from '../hosts/models/model-list';
import { type Deferred, deferred } from '../platform/deferred';
import { voiceForText } from './language';
import { type SoloNode, startSoloNode } from './solo-node';

const SAMPLE_RATE = 16_000;
/** Whisper may miss a first word that begins at the very first sample. */
const LEAD = fromMono(new Float32Array(SAMPLE_RATE / 2), SAMPLE_RATE);
/** Whisper hears a recording best when it is not cut at its pauses. */
const WHOLE_RECORDINGS = { silence_ms: 30_000, interim_results: false };

interface RecogniserContext {
  app: App;
  variables: Variables;
  signal?: AbortSignal;
}

/** Whether the offline recogniser has been fetched. Nothing in this file ever fetches it. */
export function recogniserAtHand({ app, variables }: RecogniserContext): boolean {
  const addon = app.addons.get(RECOGNISER);
  const folder = addon && path.resolve(app.snapshot.root, addon.folder);
  return folder !== undefined && listsModels(folder) && !downloadFor(folder, {}, variables);
}

/** The offline recogniser, running outside any graph. It takes audio at once, and hears it when it has started. */
export class Recogniser {
  /** Why it hears no more. */
  failure?: UserError;
  private readonly node: Promise<SoloNode | undefined>;
  private readonly stopping = new AbortController();
  private readonly flushes: Deferred<void>[] = [];

  constructor(
    private readonly context: RecogniserContext,
    params: JsonObject,
    onWords: (text: string, final: boolean) => void,
  ) {
    context.signal?.addEventListener('abort', this.stop);
    this.node = startSoloNode({
      app: context.app,
      variables: context.variables,
      addon: RECOGNISER,
      property: { params },
      signal: this.stopping.signal,
      onCrash: ({ message }) => this.fail(message),
      onMessage: ({ name, property }) => {
        if (name === MESSAGE.asrResult) onWords(asString(property.text) ?? '', property.final === true);
        else if (name === 'asr_finalize_end') this.flushes.shift()?.resolve();
        else if (name === MESSAGE.error) this.fail(asString(property.message));
      },
    }).catch((error: Error) => void this.fail(error.message));
  }

  hear(audio: Audio): void {
    void this.node.then((node) => node?.sendAudio(audio));
  }

  /** Resolves when the words of all the audio so far have come. */
  flush(): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    const flushed = deferred();
    this.flushes.push(flushed);
    void this.node.then((node) => node?.send('asr_finalize', {}));
    return flushed.promise;
  }

  readonly stop = async (): Promise<void> => {
    this.context.signal?.removeEventListener('abort', this.stop);
    this.fail('It was stopped.');
    this.stopping.abort();
    await (await this.node)?.stop();
  };

  private fail(cause: string | undefined): void {
    this.failure ??= new UserError(`${RECOGNISER} could not listen. ${cause}`);
    for (const flushed of this.flushes.splice(0)) flushed.reject(this.failure);
  }
}

/** Whisper tells the language itself, but writes Chinese in simplified characters only if it is told. */
function languageOf(text: string): string {
  return voiceForText(text).voice === 'cmn' ? 'zh' : 'auto';
}

/** Gives what the recogniser hears in each recording. Of the `text` that should be there, it learns only if that is Chinese. */
export async function transcribe(
  context: RecogniserContext,
  recordings: { audio: Audio; text: string }[],
): Promise<string[]> {
  const heard = recordings.map((): string[] => []);
  for (const language of new Set(recordings.map(({ text }) => languageOf(text)))) {
    context.signal?.throwIfAborted();
    let lines: string[] | undefined;
    const recogniser = new Recogniser(context, { ...WHOLE_RECORDINGS, language }, (text) => lines?.push(text));
    try {
      for (const [index, { audio, text }] of recordings.entries()) {
        if (languageOf(text) !== language) continue;
        lines = heard[index];
        recogniser.hear(LEAD);
        recogniser.hear(resample(audio, SAMPLE_RATE));
        await recogniser.flush();
      }
    } finally {
      await recogniser.stop();
    }
  }
  return heard.map((lines) => lines.join(' '));
}
