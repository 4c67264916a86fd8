export type Params = Record<string, unknown>;

/** One spoken phrase, as 16-bit mono samples. */
export interface Speech {
  samples: Int16Array;
  sampleRate: number;
  /** This is where each word begins, if the engine can tell. */
  words?: { word: string; startMs: number }[];
}

/** A voice is all that differs from one TTS extension to the next. */
export interface Voice {
  /** Says whether the text holds anything that this voice can pronounce. */
  canSay(text: string): boolean;
  /** `signal` fires when the request is flushed. */
  speak(text: string, signal: AbortSignal): Promise<Speech>;
}

/** A setting that is missing or wrong. It is reported as a fatal error. */
export class SettingError extends Error {}

export function requiredText(params: Params, key: string): string {
  const value = params[key];
  if (typeof value !== 'string' || value.trim() === '') throw new SettingError(`params.${key} is required.`);
  return value;
}

export function numberBetween(params: Params, key: string, min: number, max: number): number | undefined {
  if (params[key] === undefined || params[key] === '') return undefined;
  // A value that comes from `${env:…}` is always a string.
  const value = Number(params[key]);
  if (value >= min && value <= max) return value;
  throw new SettingError(`params.${key} must be a number from ${min} to ${max}, not ${JSON.stringify(params[key])}.`);
}
