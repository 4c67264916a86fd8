export const trialsCalls = {};

export type TrialsEvents = Record<never, never>;
