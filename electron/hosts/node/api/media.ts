import type { PropertyTree } from '../../../../shared/format/property-tree';
import { ownFieldsOf } from '../../own-fields';
import type { WireMessage } from '../../protocol';
import { asInt32, asInt64, ofType } from './abort';
import { BufferMsg, OWN_FIELDS } from './msg';

export enum AudioFrameDataFmt {
  INTERLEAVE = 1,
  NON_INTERLEAVE = 2,
}

export enum PixelFmt {
  RGB24 = 1,
  RGBA = 2,
  BGR24 = 3,
  BGRA = 4,
  I422 = 5,
  I420 = 6,
  NV21 = 7,
  NV12 = 8,
}

export const FORMAT = Symbol('format');

export class AudioFrame extends BufferMsg {
  [FORMAT]: NonNullable<WireMessage['audio']> = {
    sampleRate: 0,
    channels: 0,
    bytesPerSample: 0,
    samplesPerChannel: 0,
    dataFmt: AudioFrameDataFmt.INTERLEAVE,
    lineSize: 0,
    timestamp: 0,
    eof: false,
  };

  static Create(name: string): AudioFrame {
    return new AudioFrame('audio_frame', name);
  }

  override [OWN_FIELDS](): PropertyTree {
    return ownFieldsOf({ audio: this[FORMAT] });
  }

  getSampleRate(): number {
    return this[FORMAT].sampleRate;
  }

  setSampleRate(sampleRate: number): void {
    this[FORMAT].sampleRate = asInt32(sampleRate);
  }

  getNumberOfChannels(): number {
    return this[FORMAT].channels;
  }

  setNumberOfChannels(channels: number): void {
    this[FORMAT].channels = asInt32(channels);
  }

  getBytesPerSample(): number {
    return this[FORMAT].bytesPerSample;
  }

  setBytesPerSample(bytesPerSample: number): void {
    this[FORMAT].bytesPerSample = asInt32(bytesPerSample);
  }

  getSamplesPerChannel(): number {
    return this[FORMAT].samplesPerChannel;
  }

  setSamplesPerChannel(samplesPerChannel: number): void {
    this[FORMAT].samplesPerChannel = asInt32(samplesPerChannel);
  }

  getDataFmt(): AudioFrameDataFmt {
    return this[FORMAT].dataFmt;
  }

  setDataFmt(dataFmt: AudioFrameDataFmt): void {
    this[FORMAT].dataFmt = asInt32(dataFmt);
  }

  getLineSize(): number {
    return this[FORMAT].lineSize;
  }

  setLineSize(lineSize: number): void {
    this[FORMAT].lineSize = asInt32(lineSize);
  }

  getTimestamp(): number {
    return this[FORMAT].timestamp;
  }

  setTimestamp(timestamp: number): void {
    this[FORMAT].timestamp = asInt64(timestamp);
  }

  isEof(): boolean {
    return this[FORMAT].eof;
  }

  setEof(eof: boolean): void {
    this[FORMAT].eof = ofType('boolean', eof);
  }
}

export class VideoFrame extends BufferMsg {
  [FORMAT]: NonNullable<WireMessage['video']> = {
    width: 0,
    height: 0,
    pixelFmt: PixelFmt.RGBA,
    timestamp: 0,
    eof: false,
  };

  static Create(name: string): VideoFrame {
    return new VideoFrame('video_frame', name);
  }

  override [OWN_FIELDS](): PropertyTree {
    return ownFieldsOf({ video: this[FORMAT] });
  }

  getWidth(): number {
    return this[FORMAT].width;
  }

  setWidth(width: number): void {
    this[FORMAT].width = asInt32(width);
  }

  getHeight(): number {
    return this[FORMAT].height;
  }

  setHeight(height: number): void {
    this[FORMAT].height = asInt32(height);
  }

  getPixelFmt(): PixelFmt {
    return this[FORMAT].pixelFmt;
  }

  setPixelFmt(pixelFmt: PixelFmt): void {
    this[FORMAT].pixelFmt = asInt32(pixelFmt);
  }

  getTimestamp(): number {
    return this[FORMAT].timestamp;
  }

  setTimestamp(timestamp: number): void {
    this[FORMAT].timestamp = asInt64(timestamp);
  }

  isEof(): boolean {
    return this[FORMAT].eof;
  }

  setEof(eof: boolean): void {
    this[FORMAT].eof = ofType('boolean', eof);
  }
}
