/** Past these, an app is refused at once instead of freezing whatever reads it. */
export const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_NESTING = 200;
export const MAX_FLAT_NODES = 20_000;
/** Selectors and `names` multiply, so a small file can spell a huge number of edges. */
export const MAX_FLAT_EDGES = 500_000;
/** These bound all of an app's graphs together. A node in a subgraph counts once more for each level that it is nested. */
export const MAX_APP_NODES = 250_000;
export const MAX_APP_EDGES = 1_000_000;
/** Each import repeats the settings of the nodes that it brings in, and every copy is checked. */
export const MAX_REPEATED_SETTINGS = 1_000_000;
