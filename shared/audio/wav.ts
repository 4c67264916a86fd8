import { UserError } from '../model/errors';
import type { Audio } from '../model/run-events';
import { fromMono } from './pcm';

const HEADER_BYTES = 44;
const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;

export function encodeWav({ sampleRate, channels, bytesPerSample, pcm }: Audio): Uint8Array<ArrayBuffer> {
  const wav = new Uint8Array(HEADER_BYTES + pcm.length + (pcm.length % 2));
  const view = new DataView(wav.buffer);
  wav.set(new TextEncoder().encode('RIFF    WAVEfmt                     data'));
  view.setUint32(4, wav.length - 8, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, INTEGER, true);
  view.setUint16(22, channels, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * channels * bytesPerSample, true);
  view.setUint16(32, channels * bytesPerSample, true);
  view.setUint16(34, bytesPerSample * 8, true);
  view.setUint32(40, pcm.length, true);
  wav.set(pcm, HEADER_BYTES);
  return wav;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Reads integer and floating-point PCM. `name` is for the error. */
export function decodeWav(wav: Uint8Array, name = 'The file'): Audio {
  const tag = (offset: number): string => String.fromCharCode(...wav.subarray(offset, offset + 4));
  if (tag(0) !== 'RIFF' || tag(8) !== 'WAVE') throw new UserError(`${name} is not a WAV file.`);

  const chunks = new Map<string, Uint8Array>();
  for (let offset = 12; offset + 8 <= wav.length; ) {
    const declared = viewOf(wav).getUint32(offset + 4, true);
    // A recorder that streams leaves the size of its data at zero or at the maximum.
    const size = declared === 0 && tag(offset) === 'data' ? wav.length : declared;
    if (!chunks.has(tag(offset))) chunks.set(tag(offset), wav.subarray(offset + 8, offset + 8 + size));
    offset += 8 + size + (size % 2);
  }
  const header = chunks.get('fmt ');
  const data = chunks.get('data');
  if (!header || header.length < 16 || !data) throw new UserError(`${name} is cut short: it holds no audio.`);

  const format = viewOf(header);
  const extensible = format.getUint16(0, true) === EXTENSIBLE && header.length >= 26;
  const encoding = format.getUint16(extensible ? 24 : 0, true);
  const channels = format.getUint16(2, true);
  const sampleRate = format.getUint32(4, true);
  const bytesPerSample = Math.ceil(format.getUint16(14, true) / 8);
  const widths = encoding === INTEGER ? [1, 2, 3, 4] : encoding === FLOAT ? [4, 8] : [];
  if (!widths.includes(bytesPerSample)) throw new UserError(`${name} is compressed. Save it as a PCM WAV file.`);
  if (channels === 0 || sampleRate < 1000 || sampleRate > 768_000) {
    throw new UserError(`${name} has a damaged header: ${channels} channels at ${sampleRate} Hz.`);
  }

  const pcm = data.subarray(0, data.length - (data.length % (channels * bytesPerSample)));
  if (encoding === INTEGER) return { sampleRate, channels, bytesPerSample, pcm };
  const view = viewOf(pcm);
  const samples = Float32Array.from({ length: pcm.length / bytesPerSample }, (_, index) =>
    bytesPerSample === 4 ? view.getFloat32(index * 4, true) : view.getFloat64(index * 8, true),
  );
  return { ...fromMono(samples, sampleRate), channels };
}
