export const RECORDING_LIMITS = {
  bytes: 256 * 1024 * 1024,
  lineBytes: 16 * 1024 * 1024,
  events: 1_500_000,
  nodes: 1000,
  edges: 5000,
  depth: 256,
};
