export const launchCalls = {};

export type LaunchEvents = Record<never, never>;
