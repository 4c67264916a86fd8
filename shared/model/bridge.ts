/** This addon connects a graph on TEN's runtime to Patchbay. */
export const BRIDGE_ADDON = 'patchbay_bridge';

/** TEN's own designer has the port below this one. */
const PORT = 49484;

/** These are where the bridge finds Patchbay, from this machine and from a container on it. */
export const BRIDGE_ADDRESS = { local: `127.0.0.1:${PORT}`, docker: `host.docker.internal:${PORT}` };
