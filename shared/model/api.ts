export const MESSAGE_KINDS = ['cmd', 'data', 'audio_frame', 'video_frame'] as const;
export type MessageKind = (typeof MESSAGE_KINDS)[number];
export type Direction = 'in' | 'out';

/** The interfaces that `ten_ai_base` defines for addons to import. */
export type StandardInterface = 'asr' | 'llm' | 'mllm' | 'tts';

/** A manifest's type descriptor in today's nested shape, whichever generation it was written in. */
export interface ValueType {
  type: string;
  description?: string;
  items?: ValueType;
  properties?: Record<string, ValueType>;
  required?: string[];
}

export interface Block {
  properties: Record<string, ValueType>;
  required: string[];
}

export interface MessageSchema {
  kind: MessageKind;
  direction: Direction;
  name: string;
  property: Block;
  result?: Block;
}

/** An addon's `api` with its interface imports merged in. */
export interface Api {
  property: Block;
  messages: MessageSchema[];
}

export function findMessage(
  api: Api | undefined,
  direction: Direction,
  kind: MessageKind,
  name: string,
): MessageSchema | undefined {
  return api?.messages.find((m) => m.direction === direction && m.kind === kind && m.name === name);
}

export type ConversionRule =
  | { path: string; conversion_mode: 'fixed_value'; value: string | number | boolean }
  | { path: string; conversion_mode: 'from_original'; original_path: string };

export interface PropertyConversion {
  type?: 'per_property';
  rules?: ConversionRule[];
  keep_original?: boolean;
}

/** A `msg_conversion`, spelt as in the file. */
export interface Conversion extends PropertyConversion {
  result?: PropertyConversion;
}
