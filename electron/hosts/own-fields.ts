import type { PropertyTree } from '../../shared/format/property-tree';
import type { WireMessage } from './protocol';

/** Gives the parts of a frame's format that can be read as the property `ten.NAME`. Other messages have none. */
export function ownFieldsOf({ audio, video }: Pick<WireMessage, 'audio' | 'video'>): PropertyTree {
  const format = audio ?? video;
  if (!format) return new Map();
  const integers = {
    timestamp: format.timestamp,
    ...(audio && {
      sample_rate: audio.sampleRate,
      number_of_channel: audio.channels,
      bytes_per_sample: audio.bytesPerSample,
      samples_per_channel: audio.samplesPerChannel,
      data_fmt: audio.dataFmt,
      line_size: audio.lineSize,
    }),
    ...(video && { width: video.width, height: video.height, pixel_fmt: video.pixelFmt }),
  };
  const fields: PropertyTree = new Map(
    Object.entries(integers).map(([name, value]) => [name, BigInt(Math.trunc(value))]),
  );
  return fields.set('is_eof', format.eof);
}
