import { closeSync, openSync, writeFileSync } from 'node:fs';
import { joinAudio } from '../../../shared/audio/resample';
import { encodeWav } from '../../../shared/audio/wav';
import { errorMessage, UserError } from '../../../shared/model/errors';
import type { Audio, MessageEvent, RunEvent } from '../../../shared/model/run-events';

export interface Outputs {
  record(event: RunEvent): void;
  close(): void;
}

function create(file: string | undefined): number | undefined {
  try {
    return file === undefined ? undefined : openSync(file, 'w');
  } catch (error) {
    throw new UserError(`${file} cannot be written: ${errorMessage(error)}`);
  }
}

function traceLine(event: MessageEvent & { t: number }): string {
  const { t, from, to = '', addon, kind, name, property, converted, audio, standIn, result, dropped } = event;
  const sound = audio && { sampleRate: audio.sampleRate, bytes: audio.pcm.length };
  const line = {
    t: Math.round(t * 1000) / 1000,
    from,
    to,
    addon,
    kind,
    name,
    property,
    audio: sound,
    standIn,
    converted,
    status: result?.status,
    final: result?.final,
    dropped,
  };
  return `${JSON.stringify(line)}\n`;
}

/** The `--wav` and `--trace` files. They are opened first, so that a wrong path is told before anything runs. */
export function openOutputs(files: { wav?: string; trace?: string }): Outputs {
  const wav = create(files.wav);
  const trace = create(files.trace);
  const played: Audio[] = [];
  return {
    record(event) {
      if (trace !== undefined && event.type === 'message') writeFileSync(trace, traceLine(event));
      if (wav !== undefined && event.type === 'speaker' && event.action === 'play') played.push(event.audio);
    },
    close() {
      if (wav !== undefined) writeFileSync(wav, encodeWav(joinAudio(played)));
      for (const file of [wav, trace]) if (file !== undefined) closeSync(file);
    },
  };
}
