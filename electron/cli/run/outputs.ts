import { closeSync, openSync, writeFileSync } from 'node:fs';
import { joinAudio } from '../../../shared/audio/resample';
import { encodeWav } from '../../../shared/audio/wav';
import { createSampleAligner } from '../../../shared/audio/whole-samples';
import { UserError } from '../../../shared/model/errors';
import type { Audio, MessageEvent, RunEvent } from '../../../shared/model/run-events';
import { causeOf } from '../../workspace/disk';
import { EXIT_WRONG_CALL } from '../command';

export interface Outputs {
  record(event: RunEvent): void;
  close(): void;
}

interface OutputFile {
  write(content: string | Uint8Array): void;
  close(): void;
}

/** A failed write is reported once and sets the exit code. It is not thrown, as it happens while a message is routed. */
function create(file: string): OutputFile {
  const describe = (error: unknown): string => `${file} cannot be written: ${causeOf(error)}.`;
  let descriptor: number;
  try {
    descriptor = openSync(file, 'w');
  } catch (error) {
    throw new UserError(describe(error));
  }
  let failed = false;
  function attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!failed) console.error(`patchbay: ${describe(error)} The file is incomplete.`);
      failed = true;
    }
  }
  return {
    write(content) {
      if (!failed) attempt(() => writeFileSync(descriptor, content));
    },
    close() {
      attempt(() => closeSync(descriptor));
      if (failed) process.exitCode = EXIT_WRONG_CALL;
    },
  };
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

/** Opens the `--wav` and `--trace` files before anything runs, so that a wrong path is reported at once. */
export function openOutputs(files: { wav?: string; trace?: string }): Outputs {
  const wav = files.wav === undefined ? undefined : create(files.wav);
  const trace = files.trace === undefined ? undefined : create(files.trace);
  const align = createSampleAligner();
  const played: Audio[] = [];
  return {
    record(event) {
      if (event.type === 'message') trace?.write(traceLine(event));
      if (wav !== undefined && event.type === 'speaker' && event.action === 'play') {
        played.push(align(event.audio, `${event.turn} ${event.addon}`));
      }
    },
    close() {
      if (wav && played.length === 0) console.error(`${files.wav} is empty, since no audio reached a transport.`);
      wav?.write(encodeWav(joinAudio(played)));
      for (const file of [wav, trace]) file?.close();
    },
  };
}
