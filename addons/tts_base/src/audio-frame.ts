import { AudioFrame, AudioFrameDataFmt } from 'ten-runtime-nodejs';

/** Makes a `pcm_frame` of 16-bit mono samples. */
export function audioFrame(samples: Int16Array, sampleRate: number, metadata: unknown): AudioFrame {
  const frame = AudioFrame.Create('pcm_frame');
  frame.setSampleRate(sampleRate);
  frame.setBytesPerSample(2);
  frame.setNumberOfChannels(1);
  frame.setDataFmt(AudioFrameDataFmt.INTERLEAVE);
  frame.setSamplesPerChannel(samples.length);
  frame.setPropertyFromJson('metadata', JSON.stringify(metadata));
  frame.allocBuf(samples.byteLength);
  const buffer = frame.lockBuf();
  new Int16Array(buffer).set(samples);
  frame.unlockBuf(buffer);
  return frame;
}
