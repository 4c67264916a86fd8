export const traceCalls = {};

export type TraceEvents = Record<never, never>;
