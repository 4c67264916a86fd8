let context: AudioContext | undefined;
let stopPresent: (() => void) | undefined;

/**
 * Plays from a position between 0 and 1, in place of whatever another waveform plays, and returns the function that
 * stops it. `report` gets the position as it moves, and 0 when the sound has ended by itself.
 */
export function play(
  samples: Float32Array,
  sampleRate: number,
  from: number,
  report: (position: number, playing: boolean) => void,
): () => void {
  stopPresent?.();
  context ??= new AudioContext();
  const output = context;
  const buffer = output.createBuffer(1, samples.length, sampleRate);
  buffer.getChannelData(0).set(samples);
  const source = new AudioBufferSourceNode(output, { buffer });
  source.connect(output.destination);
  source.start(0, from * buffer.duration);

  const startedAt = output.currentTime;
  const position = (): number => Math.min(1, from + (output.currentTime - startedAt) / buffer.duration);
  let frame = 0;
  function tick(): void {
    report(position(), true);
    frame = requestAnimationFrame(tick);
  }
  function end(at: number): void {
    if (stopPresent !== stop) return;
    stopPresent = undefined;
    cancelAnimationFrame(frame);
    source.stop();
    report(at, false);
  }
  const stop = (): void => end(position());
  source.onended = () => end(0);
  stopPresent = stop;
  tick();
  return stop;
}
