import type { Audio } from '../../model/run-events';
import { durationMs } from '../pcm';
import { spanOfBytes } from './bytes';
import { finding, type SoundFinding, seconds } from './finding';

interface Encoding {
  name: string;
  bytes: number;
  read(view: DataView, at: number): number;
}

function muLaw(byte: number): number {
  const size = (((~byte & 15) << 3) + 132) * 2 ** ((~byte >> 4) & 7) - 132;
  return byte & 0x80 ? size : -size;
}

function aLaw(byte: number): number {
  const [exponent, mantissa] = [((byte ^ 0x55) >> 4) & 7, (byte ^ 0x55) & 15];
  const size = exponent === 0 ? mantissa * 16 + 8 : (mantissa * 16 + 264) * 2 ** (exponent - 1);
  return byte & 0x80 ? size : -size;
}

const SIGNED_16: Encoding = { name: '16-bit', bytes: 2, read: (view, at) => view.getInt16(at, true) };
const BIG_ENDIAN: Encoding = { name: 'big-endian', bytes: 2, read: (view, at) => view.getInt16(at) };
const ENCODINGS: Encoding[] = [
  SIGNED_16,
  BIG_ENDIAN,
  { name: 'unsigned 16-bit', bytes: 2, read: unsignedAt },
  { name: 'unsigned 8-bit', bytes: 1, read: (view, at) => view.getUint8(at) },
  { name: 'µ-law', bytes: 1, read: (view, at) => muLaw(view.getUint8(at)) },
  { name: 'A-law', bytes: 1, read: (view, at) => aLaw(view.getUint8(at)) },
  { name: '24-bit', bytes: 3, read: (view, at) => view.getInt16(at + 1, true) },
  { name: '32-bit floating point', bytes: 4, read: floatAt },
  { name: '32-bit, or stereo with a silent left channel', bytes: 4, read: (view, at) => view.getInt16(at + 2, true) },
  { name: 'stereo with a silent right channel', bytes: 4, read: (view, at) => view.getInt16(at, true) },
];

/** Other bytes that are read as floats give absurd sizes, which must not pass for a signal. */
function floatAt(view: DataView, at: number): number {
  const value = view.getFloat32(at, true);
  return Math.abs(value) <= 4 ? value : Number.NaN;
}

/** Signed audio is often -2, which unsigned audio would hardly ever reach. */
function unsignedAt(view: DataView, at: number): number {
  const value = view.getUint16(at, true);
  return value === 0xfffe ? Number.NaN : value;
}

/** Enough bytes for two seconds of ordinary speech. */
const EXAMINED_BYTES = 96_000;
const WINDOW_SAMPLES = 160;

function viewOf({ pcm }: Audio): DataView {
  return new DataView(pcm.buffer, pcm.byteOffset, pcm.byteLength);
}

/** Neighbouring samples of speech are alike, which gives well below 1. Those of noise are not, which gives 2. */
function roughness(view: DataView, { bytes, read }: Omit<Encoding, 'name'>, from: number, to: number): number {
  let count = 0;
  let total = 0;
  let squares = 0;
  let steps = 0;
  let previous = 0;
  for (let at = from, end = Math.min(to, view.byteLength); at + bytes <= end; at += bytes) {
    const sample = read(view, at);
    if (count++ > 0) steps += (sample - previous) ** 2;
    total += sample;
    squares += sample * sample;
    previous = sample;
  }
  const value = steps / (squares - (total * total) / count);
  return Number.isFinite(value) && value > 0 ? value : Number.POSITIVE_INFINITY;
}

/** Reads the bytes in other ways, and reports one that turns noise into a smooth signal. */
export function findWrongFormat(audio: Audio): SoundFinding | undefined {
  const { pcm, bytesPerSample, channels } = audio;
  const view = viewOf(audio);
  const sound = pcm.findIndex((byte, at) => at >= 12 && byte !== pcm[at - 12]);
  // Every sample size divides 12.
  const from = Math.max(0, sound - (sound % 12));
  const measure = (encoding: Omit<Encoding, 'name'>, offset = 0): number =>
    roughness(view, { ...encoding, bytes: encoding.bytes * channels }, from + offset, from + EXAMINED_BYTES);
  const read: Encoding['read'] = (_, at) =>
    bytesPerSample === 1 ? view.getUint8(at) : view.getInt16(at + bytesPerSample - 2, true);
  const declared = measure({ bytes: bytesPerSample, read });
  const span = spanOfBytes(audio, 0, pcm.length);
  const size = `${bytesPerSample * 8}-bit little-endian integers`;
  const wrong = (name: string): SoundFinding =>
    finding('sample-format', true, `The frames say ${size}, but the samples are probably ${name}.`, span);
  // Floats that are read as integers of their own size are smooth enough, but they sound like a square wave.
  if (bytesPerSample === 4 && measure({ bytes: 4, read: floatAt }) < 1 && looksLikeFloats(view, from)) {
    return wrong('32-bit floating point');
  }
  if (pcm.length < 1000 || hasSmoothParts(view, { bytes: bytesPerSample * channels, read }, from)) return undefined;

  const [smoothest] = ENCODINGS.map((encoding) => ({ encoding, value: measure(encoding) })).sort(
    (one, other) => one.value - other.value,
  );
  if (!smoothest || smoothest.value > Math.min(0.9, declared / 1.5)) return undefined;
  // A stream that has slipped by one byte is nearly the same as a big-endian one.
  if (smoothest.encoding === BIG_ENDIAN && measure(SIGNED_16, 1) < smoothest.value) return undefined;
  const floats = measure({ bytes: 4, read: floatAt }) < 1 && looksLikeFloats(view, from);
  return wrong(floats ? '32-bit floating point' : smoothest.encoding.name);
}

/** The hiss of a bright voice can outweigh its vowels, so the vowels are looked for one window at a time. */
function hasSmoothParts(view: DataView, declared: Omit<Encoding, 'name'>, from: number): boolean {
  const size = WINDOW_SAMPLES * declared.bytes;
  let smooth = 0;
  let sounding = 0;
  for (let at = from; at + size < Math.min(view.byteLength, from + EXAMINED_BYTES); at += size) {
    const value = roughness(view, declared, at, at + size);
    if (Number.isFinite(value)) sounding++;
    if (value < 0.4 && !(declared.bytes % 2 === 0 && isLoud(view, at, at + size))) smooth++;
  }
  return smooth > sounding / 4;
}

function looksLikeFloats(view: DataView, from: number): boolean {
  let [audible, count] = [0, 0];
  for (let at = from; at + 4 <= Math.min(view.byteLength, from + EXAMINED_BYTES); at += 4, count++) {
    if (Math.abs(floatAt(view, at)) > 1e-4) audible++;
  }
  return audible > count / 5;
}

/** After a lost or added byte, each sample is made of halves of two, and the low half makes loud noise. */
export function findSlippedBytes(audio: Audio): SoundFinding | undefined {
  if (audio.bytesPerSample !== 2) return undefined;
  const view = viewOf(audio);
  const encoding = { ...SIGNED_16, bytes: 2 * audio.channels };
  const size = WINDOW_SAMPLES * encoding.bytes;
  const slipped: number[] = [];
  for (let at = 0; at + size < view.byteLength; at += size) {
    if (!isLoud(view, at, at + size) || roughness(view, encoding, at, at + size) < 1.2) continue;
    if (roughness(view, encoding, at + 1, at + size) < 0.4) slipped.push(at);
  }
  const [first] = slipped;
  if (first === undefined || slipped.length < 3) return undefined;
  const last = slipped.find((at, index) => (slipped[index + 1] ?? Number.POSITIVE_INFINITY) > at + 3 * size) ?? first;
  const span = spanOfBytes(audio, first, last + size);
  const message = `From ${seconds(span.startMs)} the samples are out of step by one byte, which plays as loud noise. A chunk of odd length probably lost or gained a byte.`;
  return finding('split-sample', true, message, span);
}

/** Tells whether one frame is noise as it stands, and a far quieter signal when it is read from its second byte. */
export function isOutOfStep(frame: Audio): boolean {
  const { pcm, bytesPerSample } = frame;
  if (bytesPerSample !== 2 || pcm.length < 32) return false;
  const view = viewOf(frame);
  let asItStands = 0;
  let shifted = 0;
  for (let at = 0; at + 5 <= pcm.length; at += 2) {
    asItStands += Math.abs(view.getInt16(at + 2, true) - view.getInt16(at, true));
    shifted += Math.abs(view.getInt16(at + 3, true) - view.getInt16(at + 1, true));
  }
  // Audio that was widened from 8 bits has empty low bytes, and is quieter when shifted without being wrong.
  return shifted < asItStands / 2 && pcm.some((byte, at) => at % 2 === 0 && byte !== 0 && byte !== pcm[at + 1]);
}

function isLoud(view: DataView, from: number, to: number): boolean {
  let total = 0;
  for (let at = from; at < to; at += 2) total += Math.abs(view.getInt16(at, true));
  return total / ((to - from) / 2) > 8000;
}

export function findSplitFrame(frames: readonly Audio[]): SoundFinding | undefined {
  let startMs = 0;
  for (const frame of frames) {
    const sampleBytes = frame.bytesPerSample * frame.channels;
    const endMs = startMs + durationMs(frame);
    if (frame.pcm.length % sampleBytes !== 0) {
      const message = `A frame of ${frame.pcm.length} bytes ends in the middle of a ${sampleBytes}-byte sample. A player that takes each frame alone plays the next one as noise.`;
      return finding('split-sample', true, message, { startMs, endMs });
    }
    startMs = endMs;
  }
  return undefined;
}
