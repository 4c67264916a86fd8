// The names of the messages themselves are `MESSAGE`, in model/message-names.ts.

/** The `reason` of a `tts_audio_end`. */
export const END_REASON = { finished: 1, interrupted: 2, error: 3 } as const;

/** The `code` of an `error`. After a fatal one, the extension cannot work. */
export const ERROR_CODE = { fatal: -1000, nonFatal: 1000 } as const;
