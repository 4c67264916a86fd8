import { create } from 'zustand';
import { toMono } from '../../../shared/audio/pcm';
import { createSampleAligner } from '../../../shared/audio/whole-samples';
import type { Audio, SpeakerEvent } from '../../../shared/model/run-events';

/** This lead gives the next frame time to arrive before the current one has played. */
const LEAD_S = 0.06;

export const useSpeaker = create<{ muted: boolean; playing: boolean }>(() => ({ muted: false, playing: false }));

interface Output {
  context: AudioContext;
  volume: GainNode;
  /** The next frame starts at this sample. */
  next: number;
}

/** Each sample rate has its own context, since frames that are resampled one by one click where they meet. */
const outputs = new Map<number, Output>();
const align = createSampleAligner();
const sources = new Set<AudioBufferSourceNode>();

function outputFor(sampleRate: number): Output {
  let output = outputs.get(sampleRate);
  if (!output) {
    const context = new AudioContext({ sampleRate });
    const volume = new GainNode(context, { gain: useSpeaker.getState().muted ? 0 : 1 });
    volume.connect(context.destination);
    output = { context, volume, next: 0 };
    outputs.set(sampleRate, output);
  }
  if (output.context.state === 'suspended') void output.context.resume();
  return output;
}

function queuedSeconds({ context, next }: Output): number {
  return next / context.sampleRate - context.currentTime;
}

function play(audio: Audio): void {
  const samples = toMono(audio);
  const { length } = samples;
  if (length === 0) return;
  const output = outputFor(audio.sampleRate);
  const { context } = output;
  const buffer = context.createBuffer(1, length, audio.sampleRate);
  buffer.getChannelData(0).set(samples);

  // After a swap, the other voice may still be playing at its own rate.
  const ahead = Math.max(...[...outputs.values()].map(queuedSeconds));
  if (ahead <= 0 || ahead > queuedSeconds(output)) {
    output.next = Math.ceil((context.currentTime + Math.max(ahead, LEAD_S)) * audio.sampleRate);
  }
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(output.volume);
  source.onended = () => {
    sources.delete(source);
    if (sources.size === 0) useSpeaker.setState({ playing: false });
  };
  source.start(output.next / audio.sampleRate);
  output.next += length;
  sources.add(source);
  if (!useSpeaker.getState().playing) useSpeaker.setState({ playing: true });
}

export function silence(): void {
  for (const source of sources) source.stop();
  sources.clear();
  for (const output of outputs.values()) output.next = 0;
  useSpeaker.setState({ playing: false });
}

export function onSpeakerEvent(event: SpeakerEvent): void {
  if (event.action === 'flush') silence();
  else play(align(event.audio, `${event.turn} ${event.addon}`));
}

export function setSpeakerMuted(muted: boolean): void {
  useSpeaker.setState({ muted });
  for (const { volume } of outputs.values()) volume.gain.value = muted ? 0 : 1;
}

/** Gives the sound device back. */
export function closeSpeaker(): void {
  silence();
  for (const { context } of outputs.values()) void context.close();
  outputs.clear();
}
