import { UserError } from '../../model/errors';
import type { Audio } from '../../model/run-events';
import { durationMs } from '../pcm';
import { decodeWav } from '../wav';
import { finding, type SoundFinding, type Span } from './finding';

const WAV_HEADER_BYTES = 44;
/** PCM does not hold so many printable bytes in a row by chance. */
const SHORTEST_TEXT = 40;
const LONGEST_QUOTE = 200;

/** Each pattern is matched against the first bytes, read as Latin-1. */
const SIGNATURES: [RegExp, string][] = [
  [/^ID3/, 'an MP3 file'],
  [/^OggS/, 'an Ogg file (Opus or Vorbis)'],
  [/^fLaC/, 'a FLAC file'],
  [/^.{4}ftyp/s, 'an MP4 file'],
  [/^.\x45\xdf\xa3/s, 'a WebM file'],
  [/^FORM.{4}AIF/s, 'an AIFF file'],
  [/^\.snd/, 'an AU file'],
  [/^#!AMR/, 'an AMR file'],
];

function latin1(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}

export function spanOfBytes(audio: Audio, from: number, to: number): Span {
  const msPerByte = durationMs(audio) / audio.pcm.length;
  return { startMs: from * msPerByte, endMs: Math.min(to, audio.pcm.length) * msPerByte };
}

/** Quiet PCM can begin with the same two bytes, so this is asked only of audio that sounds like noise. */
export function headerlessCodec({ pcm: [first, second = 0] }: Audio): string | undefined {
  if (first !== 0xff || second < 0xe0 || second === 0xff) return undefined;
  return (second & 0x06) === 0 ? 'AAC' : 'MP3';
}

function describeWav(audio: Audio, at: number): string {
  try {
    const { sampleRate, channels } = decodeWav(audio.pcm.subarray(at, at + 4096));
    if (sampleRate !== audio.sampleRate)
      return ` It says ${sampleRate} Hz, while the frames say ${audio.sampleRate} Hz.`;
    return channels === audio.channels ? '' : ` It says ${channels} channels, while the frames say ${audio.channels}.`;
  } catch (error) {
    if (error instanceof UserError) return '';
    throw error;
  }
}

export function findContainer(audio: Audio): SoundFinding | undefined {
  const { pcm } = audio;
  const start = latin1(pcm.subarray(0, 16));
  const name = SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
  if (name) {
    const message = `The audio is ${name}, not PCM, so it plays as noise. Ask the vendor for raw PCM.`;
    return finding('container', true, message, spanOfBytes(audio, 0, pcm.length));
  }
  for (let at = pcm.indexOf(0x52); at >= 0; at = pcm.indexOf(0x52, at + 1)) {
    if (pcm[at + 1] !== 0x49 || !/^RIFF.{4}WAVE/s.test(latin1(pcm.subarray(at, at + 12)))) continue;
    const message = `The audio holds a WAV header, which plays as a click.${describeWav(audio, at)} Send only the samples.`;
    return finding('container', true, message, spanOfBytes(audio, at, at + WAV_HEADER_BYTES));
  }
  return undefined;
}

function isPrintable(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/** Loud PCM can be printable for a while, but then every second byte changes only a little. */
function readsAsText(bytes: Uint8Array): boolean {
  const jumps = [0, 0];
  for (let at = 2; at < bytes.length; at++) {
    jumps[at % 2] = (jumps[at % 2] ?? 0) + Math.abs((bytes[at] ?? 0) - (bytes[at - 2] ?? 0));
  }
  return Math.min(...jumps) / (bytes.length / 2) > 4;
}

function findTextRun(pcm: Uint8Array): [number, number] | undefined {
  // The last character may be cut, since frames hold whole samples.
  const opening = new TextDecoder().decode(pcm.subarray(0, 2000), { stream: true });
  if (opening.length >= 4 && !/\uFFFD|(?![\n\r\t])\p{Cc}/u.test(opening) && readsAsText(pcm.subarray(0, 2000))) {
    return [0, pcm.length];
  }
  for (let at = 0, from = 0; at <= pcm.length; at++) {
    if (at < pcm.length && isPrintable(pcm[at] ?? 0)) continue;
    if (at - from >= SHORTEST_TEXT && readsAsText(pcm.subarray(from, at))) return [from, at];
    from = at + 1;
  }
  return undefined;
}

export function findText(audio: Audio): SoundFinding | undefined {
  const run = audio.bytesPerSample > 1 ? findTextRun(audio.pcm) : undefined;
  if (!run) return undefined;
  const [from, to] = run;
  const text = new TextDecoder().decode(audio.pcm.subarray(from, Math.min(to, from + 2000))).trim();
  // The quote ends between words, since half a key would no longer be recognised and masked.
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).replace(/[\w+/=.%-]*$/, '')}…` : text;
  const message = /^[A-Za-z0-9+/]{200}/.test(text)
    ? 'The audio is base64 or hex text that was never decoded.'
    : `The audio holds text, not sound: ${quote.replace(/\s+/g, ' ')}`;
  return finding('text', true, message, spanOfBytes(audio, from, to));
}
