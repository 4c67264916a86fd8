import { startLaunched } from '../launch/start';
import type { StartAgent } from '../runner/agent';
import { startEmbedded } from '../runner/start-embedded';

/** Starts an agent on whichever target the request names. */
export const startAgent: StartAgent = (options) =>
  options.target === 'embedded' ? startEmbedded(options) : startLaunched(options);
