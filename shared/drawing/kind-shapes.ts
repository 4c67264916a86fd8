import type { MessageKind } from '../model/api';

/** Each kind has a shape of its own in a 10 by 10 box, so that colour is never the only sign. */
export const KIND_SHAPES: Record<MessageKind, string> = {
  cmd: 'M1 .5 9.5 5 1 9.5Z',
  data: 'M1 1h8v8H1Z',
  audio_frame: 'M5 .5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Z',
  video_frame: 'M5 0l5 5-5 5-5-5Z',
};
